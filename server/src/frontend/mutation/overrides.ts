// Which members of a class something in a file may override on an instance.
import { ts } from "ts-morph";
import { groupBy } from "../../text/memo";
import { definitionOf } from "../modules/entities";
import { ancestorsOf, declaresMember, mentionsOf } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { pathOf } from "../syntax/accesses";
import * as syntax from "../syntax/nodes";
import { type ClassNode, Kind } from "../syntax/nodes";
import { isPlainAssignment } from "../syntax/operators";
import { type Definer, definersIn, directMentions, prototypeOf } from "./prototypes";

const literalsIn = syntax.finderOf(ts.isObjectLiteralExpression);

/** Whether something in `module` may give an instance of `node` another member of this name. */
export function isOverridden(module: SourceModule, node: ClassNode, name: string): boolean {
  const replaces = (store: ts.AccessExpression): boolean => {
    const { root, names } = pathOf(store);
    if (mentionsOf(module, node).includes(root)) return false;
    // A store to an accessor runs its setter, and a number is no method.
    return names.at(-2) === "prototype" || (mayStoreFunction(store) && !isAccessor(module, node, name));
  };
  if (module.scopes.stores.get(name)?.some(replaces) || module.derive(definedOnInstances).has(name)) return true;
  if (
    module
      .derive(literalsByType)
      .get(node)
      ?.some(({ properties }) => properties.some((each) => syntax.nameOf(each.name) === name))
  )
    return true;
  return module.scopes.classes.some(
    (other) => other !== node && declaresMember(other, name) && mayExtend(module, other, node),
  );
}

/** Whether a store under `name` surely runs a setter: no field and nothing on a nearer prototype hides the accessor. */
function isAccessor(module: SourceModule, node: ClassNode, name: string): boolean {
  const line = [{ module, node }, ...ancestorsOf(module, node)];
  const declared = line.map((each) =>
    (ts.isClassLike(each.node) ? [...each.node.members] : []).filter(
      (member) => !syntax.isStatic(member) && syntax.nameOf(member.name) === name,
    ),
  );
  const nearest = declared.findIndex((members) => members.length > 0);
  const mayReplace = (each: (typeof line)[number]): boolean => {
    const { members, hasUnknownWrite } = each.module.derive(prototypeOf, each.node);
    return hasUnknownWrite || members.has(name);
  };
  return (
    !!declared[nearest]?.every(ts.isAccessor) &&
    !declared.flat().some(ts.isPropertyDeclaration) &&
    !line.slice(0, nearest + 1).some(mayReplace)
  );
}

/** The names that `Object.defineProperty` and its like may give an instance, and under which `Object.assign` gives one a function. */
function definedOnInstances(module: SourceModule): Set<string | undefined> {
  const mayHide = ({ holder, value, isAssigned }: Definer): boolean =>
    !module.derive(directMentions).has(holder) &&
    (!isAssigned || (!!value && syntax.isFunction(definitionOf(module, value).node)));
  return new Set(
    module
      .derive(definersIn)
      .filter(mayHide)
      .map(({ name }) => name),
  );
}

/** The members that `node` inherits, and that `isOverridden` for it. The file of a parent knows nothing of that. */
export function inheritedButOverridden(module: SourceModule, node: ClassNode): Set<string> {
  const ancestors = ancestorsOf(module, node);
  const names = ancestors.flatMap((parent) => [
    ...(ts.isClassLike(parent.node) ? parent.node.members : []).flatMap(({ name }) => syntax.nameOf(name) ?? []),
    ...parent.module.derive(prototypeOf, parent.node).members.keys(),
  ]);
  const isMethod = (name: string): boolean =>
    ancestors.some(
      ({ node: parent }) =>
        !ts.isClassLike(parent) ||
        parent.members.some((member) => ts.isMethodDeclaration(member) && syntax.nameOf(member.name) === name),
    );
  // A field of its own hides a method too.
  const isHidden = (name: string): boolean => ts.isClassLike(node) && declaresMember(node, name) && isMethod(name);
  return new Set(names.filter((name) => !name.startsWith("#") && (isHidden(name) || isOverridden(module, node, name))));
}

/** The object literals that are declared to be of some class, by that class. */
function literalsByType(module: SourceModule): Map<ts.Node | undefined, ts.ObjectLiteralExpression[]> {
  return groupBy(literalsIn(module.file), ({ parent }) => {
    const holder =
      ts.isReturnStatement(parent) || ts.isParenthesizedExpression(parent)
        ? ts.findAncestor(parent, syntax.isFunction)
        : parent;
    const { type } = (holder ?? parent) as ts.VariableDeclaration;
    return classNamedBy(module, type);
  });
}

function classNamedBy(module: SourceModule, type: ts.TypeNode | undefined): ts.Node | undefined {
  if (!type || !ts.isTypeReferenceNode(type)) return undefined;
  const isReadonly = type.typeName.getText() === "Readonly";
  return isReadonly ? classNamedBy(module, type.typeArguments?.[0]) : definitionOf(module, type.typeName).node;
}

function mayStoreFunction(store: ts.AccessExpression): boolean {
  const { parent } = syntax.wrapped(store);
  if (!isPlainAssignment(parent)) return !ts.isPostfixUnaryExpression(parent) && !ts.isPrefixUnaryExpression(parent);
  return !ts.isLiteralExpression(parent.right);
}

/** A class whose parent cannot be found, such as a mixin's, may extend anything that the program declares. */
function mayExtend(module: SourceModule, other: ts.ClassLikeDeclaration, node: ClassNode): boolean {
  // A class that only has the same members passes for it too.
  const implemented =
    other.heritageClauses?.filter(({ token }) => token === Kind.ImplementsKeyword).flatMap(({ types }) => types) ?? [];
  if (implemented.some(({ expression }) => definitionOf(module, expression).node === node)) return true;
  const line = [{ module, node: other }, ...ancestorsOf(module, other)];
  if (line.some((ancestor) => ancestor.node === node)) return true;
  const last = line.at(-1)!;
  const heritage = ts.isClassLike(last.node) && syntax.parentClassOf(last.node);
  if (!heritage) return false;
  const root = last.module.scopes.variables.get(pathOf(heritage).root);
  return root ? root.kind !== "import" : !ts.isIdentifier(pathOf(heritage).root);
}
