// Static members, as bindings.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import { groupBy, once } from "../../text/memo";
import { literal, unsupported } from "../emit/build";
import { Context } from "../emit/context";
import { stateOf } from "../load/state";
import { assignedBeside, holderOf, memberKey, mentionsOf } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { changesItself, type Contents, contentsAt } from "../mutation/contents";
import { depthOf } from "../mutation/depth";
import { isHandedOver, mayBeRewritten } from "../mutation/escapes";
import { involvesState } from "../mutation/loading";
import { scopeAround } from "../scopes/scopes";
import { accessedName, accessesIn, accessOn, isConstructed, isWritten } from "../syntax/accesses";
import { implementationOf } from "../syntax/names";
import {
  type ClassNode,
  findAll,
  hasModifier,
  isFunction,
  isStatic,
  Kind,
  nameOf,
  thisContainer,
} from "../syntax/nodes";
import { isDecorated } from "./classes";
import { lowerExpression } from "./expressions";

/** `isPlain` says that its definition tells what it holds. */
type StaticBinding = Binding & { isPlain(): boolean };

/** Whether code may give the class static members that it does not declare. */
export function mayGainStatics(module: SourceModule, node: ClassNode): boolean {
  const adds = (access?: ts.AccessExpression): boolean =>
    !!access && isWritten(access) && !assignedBeside(access, node);
  return module.derive(mentionsWithThis, node).some((use) => isHandedOver(use) || adds(accessOn(use)));
}

/** In a static member, `this` is the class. */
function mentionsWithThis(module: SourceModule, node: ClassNode): ts.Node[] {
  const statics = ts.isClassLike(node) ? node.members.filter(isStatic) : [];
  const inner = statics.flatMap((member) =>
    findAll(member, (each) => each.kind === Kind.ThisKeyword && thisContainer(each) === member),
  );
  return [...mentionsOf(module, node), ...inner];
}

export function staticBinding(module: SourceModule, node: ClassNode, key: string): StaticBinding | undefined {
  const member = ts.isClassLike(node)
    ? node.members.findLast((own) => isStatic(own) && memberKey(module, own.name) === key)
    : undefined;
  const name = member ? nameOf(member.name)! : key;
  const mentions = module.derive(mentionsWithThis, node);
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
  const isShown = (): boolean =>
    !(member && (name.startsWith("#") || hasModifier(member, Kind.PrivateKeyword))) && isInSightOfOthers(module, node);
  const involves = once(() => !!value && involvesState(module, value, depthOf(module, value) === Infinity));
  const isRewritten = once(() => mayBeRewritten(module, mentions));
  const contents = (): Contents => {
    const depth = value ? depthOf(module, value) : Infinity;
    const isChanged = isRewritten() || (value && changesItself(module, value, depth));
    const found = isChanged ? "changed" : contentsAt(module, accesses(), depth);
    return found === "fixed" && (isShown() || involves()) ? "exported" : found;
  };
  const reassigned =
    (module.scopes.stores.get(name) ?? []).some((store) => store !== added && !isOnInstance(store)) || isRewritten();
  const isQuiet = (): boolean => !reassigned && binding.contents!() !== "changed";
  const isMethod = value !== undefined && isFunction(value);
  const getter = member && !reassigned && !isDecorated(member) && ts.isGetAccessor(member) ? member : undefined;
  const binding: StaticBinding = {
    name,
    span,
    reassigned,
    owner: () => module.functionOf(owner),
    definition: once(define),
    contents: once(contents),
    isPlain: () => isQuiet() && !involves() && !(module.root && !isMethod),
    loaded: once(() =>
      binding.isPlain() ? undefined : stateOf(module)?.staticField(module.classOf(node), binding, key, isQuiet()),
    ),
    isExposed: !isMethod && !(member && hasModifier(member, Kind.ReadonlyKeyword)) && isShown(),
    getter: getter && (() => module.functionOf(getter)),
  };
  return binding;
}

export function valueOfMember(member: ts.ClassElement): ts.Node | undefined {
  return ts.isMethodDeclaration(member) ? implementationOf(member) : (member as ts.PropertyDeclaration).initializer;
}

function accessesByName({ file }: SourceModule): Map<string, ts.AccessExpression[]> {
  return groupBy(accessesIn(file), (access) => accessedName(access) ?? "*");
}

/** `this.name` in an instance member cannot be the static member of that name. */
function isOnInstance({ expression }: ts.AccessExpression): boolean {
  if (expression.kind !== Kind.ThisKeyword) return false;
  const container = thisContainer(expression);
  return container.parent !== undefined && ts.isClassLike(container.parent) && !isStatic(container);
}

function isInSightOfOthers(module: SourceModule, node: ClassNode): boolean {
  const holder = holderOf(module, node);
  const isPassedOn = (use: ts.Node): boolean => !accessOn(use) && !isConstructed(use);
  return !holder || holder.exported || module.derive(mentionsWithThis, node).some(isPassedOn);
}
