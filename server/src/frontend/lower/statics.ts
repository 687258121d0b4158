// Static members, as bindings.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import { groupBy, once } from "../../text/memo";
import { literal, unsupported } from "../emit/build";
import { Context } from "../emit/context";
import { assignedBeside, holderOf, memberKey, mentionsOf } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { type Contents, contentsAt } from "../mutation/contents";
import { depthOf } from "../mutation/depth";
import { mayBeRewritten } from "../mutation/escapes";
import { scopeAround } from "../scopes/scopes";
import { accessedName, accessOn, isAccess } from "../syntax/accesses";
import { implementationOf } from "../syntax/names";
import { type ClassNode, findAll, hasModifier, isStatic, Kind, nameOf, thisContainer } from "../syntax/nodes";
import { isDecorated } from "./classes";
import { lowerExpression } from "./expressions";

export function staticBinding(module: SourceModule, node: ClassNode, key: string): Binding | undefined {
  const member = ts.isClassLike(node)
    ? node.members.findLast((own) => isStatic(own) && memberKey(module, own.name) === key)
    : undefined;
  const name = member ? nameOf(member.name)! : key;
  const mentions = mentionsOf(module, node);
  // `C.name = value` beside the class, as code without static syntax has it.
  const added = member
    ? undefined
    : mentions.map(accessOn).find((access) => access && accessedName(access) === name && assignedBeside(access, node));
  if (name === "prototype" || !(member ?? added)) return undefined;
  const value = member ? valueOfMember(member) : assignedBeside(added!, node);
  const span = module.span(member?.name ?? added!);
  const { owner } = scopeAround(module.scopes, node);
  const accesses = once(() =>
    (module.derive(accessesByName).get(name) ?? []).filter((access) => access !== added && !isOnInstance(access)),
  );
  const define = (): Expression => {
    if (member && (isDecorated(member) || ts.isAccessor(member)))
      return unsupported(span, `the static member \`${name}\``);
    if (value) return lowerExpression(new Context(module, owner), value);
    return module.file.isDeclarationFile
      ? unsupported(span, `\`${name}\`, which is defined out of sight`)
      : literal(span, undefined);
  };
  const contents = (): Contents => {
    const found = mayBeRewritten(module, mentions)
      ? "changed"
      : contentsAt(module, accesses(), value ? depthOf(module, value) : Infinity);
    const hidden = member && (name.startsWith("#") || hasModifier(member, Kind.PrivateKeyword));
    return found === "fixed" && !hidden && isInSightOfOthers(module, node) ? "exported" : found;
  };
  const reassigned =
    (module.scopes.stores.get(name) ?? []).some((store) => store !== added && !isOnInstance(store)) ||
    mayBeRewritten(module, mentions);
  return {
    name,
    span,
    reassigned,
    owner: () => module.functionOf(owner),
    definition: once(define),
    contents: once(contents),
  };
}

function valueOfMember(member: ts.ClassElement): ts.Node | undefined {
  return ts.isMethodDeclaration(member) ? implementationOf(member) : (member as ts.PropertyDeclaration).initializer;
}

function accessesByName({ file }: SourceModule): Map<string, ts.AccessExpression[]> {
  return groupBy(findAll(file, isAccess) as ts.AccessExpression[], (access) => accessedName(access) ?? "*");
}

/** `this.name` in an instance member cannot be the static member of that name. */
function isOnInstance({ expression }: ts.AccessExpression): boolean {
  if (expression.kind !== Kind.ThisKeyword) return false;
  const container = thisContainer(expression);
  return container.parent !== undefined && ts.isClassLike(container.parent) && !isStatic(container);
}

function isInSightOfOthers(module: SourceModule, node: ClassNode): boolean {
  const holder = holderOf(module, node);
  return !holder || holder.exported || holder.uses.some((use) => !accessOn(use) && !ts.isNewExpression(use.parent));
}
