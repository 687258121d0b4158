// Classes as syntax shows them: their ancestors, their subclasses, and what is put on their prototypes.
import { ts } from "ts-morph";
import { initialiserOf } from "../syntax/initialisers";
import {
  accessedName,
  accessOn,
  isPlainAssignment,
  isStatic,
  nameOf,
  parentClassOf,
  pathOf,
  unwrap,
  wrapped,
} from "../syntax/nodes";
import type { Variable } from "../syntax/scopes";
import { type Definition, definitionOf } from "./entities";
import type { SourceModule } from "./source-module";

/** A class, or a function that is used as one. */
export type ClassNode = ts.ClassLikeDeclaration | ts.FunctionDeclaration | ts.FunctionExpression;

export interface ClassDefinition {
  module: SourceModule;
  node: ClassNode;
}

const MOST_ANCESTORS = 50;

/** The variable that holds this function or class from its declaration on. */
export function holderOf({ scopes }: SourceModule, node: ts.Node): Variable | undefined {
  const declared = ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node);
  const variable = scopes.variables.get(declared ? node : wrapped(node).parent);
  const value = variable && initialiserOf(variable);
  return value && unwrap(value) === node ? variable : undefined;
}

/** Every mention of a function or class, by its variable or by its own name. */
export function mentionsOf(module: SourceModule, node: ts.Node): ts.Node[] {
  return [...new Set([holderOf(module, node), module.scopes.variables.get(node)])].flatMap(
    (variable) => variable?.uses ?? [],
  );
}

/** The variable of a plain function whose `prototype` the program fills. */
export function constructorVariable(module: SourceModule, node: ts.Node): Variable | undefined {
  if (!ts.isFunctionDeclaration(node) && !ts.isFunctionExpression(node)) return undefined;
  const variable = holderOf(module, node);
  return variable && !variable.reassigned && variable.uses.some(prototypeAccess) ? variable : undefined;
}

export function prototypeAccess(use: ts.Node): ts.AccessExpression | undefined {
  const access = accessOn(use);
  return access && accessedName(access) === "prototype" ? access : undefined;
}

export function asClass({ module, node }: Definition): ClassDefinition | undefined {
  return ts.isClassLike(node) || constructorVariable(module, node) ? { module, node: node as ClassNode } : undefined;
}

/** Nearest first, as far as they can be found. */
export function ancestorsOf(module: SourceModule, node: ClassNode): ClassDefinition[] {
  const ancestors: ClassDefinition[] = [];
  for (
    let current: ClassDefinition | undefined = { module, node };
    ancestors.length < MOST_ANCESTORS;
    ancestors.push(current)
  ) {
    const heritage: ts.Node | undefined = ts.isClassLike(current.node) ? parentClassOf(current.node) : undefined;
    current = heritage && asClass(definitionOf(current.module, heritage));
    if (!current) break;
  }
  return ancestors;
}

export function statementList(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(
    node.parent,
    (outer) => ts.isBlock(outer) || ts.isSourceFile(outer) || ts.isModuleBlock(outer),
  );
}

/** The value of `target = value`, where that is a statement in the same list as the class. */
export function assignedBeside(target: ts.Node, node: ClassNode): ts.Node | undefined {
  const { parent } = target;
  const beside =
    isPlainAssignment(parent) &&
    ts.isExpressionStatement(parent.parent) &&
    parent.parent.parent === statementList(node);
  return beside ? unwrap(parent.right) : undefined;
}

/** Whether something in `module` may give an instance of `node` another member of this name. */
export function isOverridden(module: SourceModule, node: ClassNode, name: string): boolean {
  const own = new Set(mentionsOf(module, node));
  const isAccessor =
    ts.isClassLike(node) && node.members.some((member) => ts.isAccessor(member) && nameOf(member.name) === name);
  const replaces = (store: ts.AccessExpression): boolean => {
    const { root, names } = pathOf(store);
    if (own.has(root)) return false;
    // A store to an accessor runs its setter, and a number is no method.
    return names.at(-2) === "prototype" || (!isAccessor && mayStoreFunction(store));
  };
  if (module.scopes.stores.get(name)?.some(replaces)) return true;
  return module.scopes.classes.some((other) => declaresMember(other, name) && mayExtend(module, other, node));
}

function mayStoreFunction(store: ts.AccessExpression): boolean {
  const { parent } = wrapped(store);
  if (!isPlainAssignment(parent)) return !ts.isPostfixUnaryExpression(parent) && !ts.isPrefixUnaryExpression(parent);
  return !ts.isLiteralExpression(parent.right);
}

export function declaresMember(node: ts.ClassLikeDeclaration, name: string): boolean {
  return node.members.some((member) => {
    if (ts.isConstructorDeclaration(member))
      return member.parameters.some((parameter) => parameter.modifiers && nameOf(parameter.name) === name);
    return !isStatic(member) && member.name !== undefined && (nameOf(member.name) ?? name) === name;
  });
}

/** A class whose parent cannot be found, such as a mixin's, may extend anything that the program declares. */
function mayExtend(module: SourceModule, other: ts.ClassLikeDeclaration, node: ClassNode): boolean {
  if (other === node) return false;
  const line = [{ module, node: other }, ...ancestorsOf(module, other)];
  if (line.some((ancestor) => ancestor.node === node)) return true;
  const last = line.at(-1)!;
  const heritage = ts.isClassLike(last.node) && parentClassOf(last.node);
  if (!heritage) return false;
  const root = last.module.scopes.variables.get(pathOf(heritage).root);
  return root ? root.kind !== "import" : !ts.isIdentifier(pathOf(heritage).root);
}
