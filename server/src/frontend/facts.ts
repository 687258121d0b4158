// What code anywhere in a file decides about one of its variables or classes, as text to compare between versions.
import { ts } from "ts-morph";
import type { Binding } from "../ir/program";
import { digest } from "../text/digest";
import { groupBy } from "../text/memo";
import { dependsOnTarget, isFilledByCode } from "./lower/classes";
import { mayGainStatics, staticBinding } from "./lower/statics";
import { type Entity, follow, memberOf } from "./modules/entities";
import {
  ancestorsOf,
  asClass,
  constructorVariable,
  declaresInstanceHook,
  isUnusualArray,
  memberKey,
  mentionsOf,
} from "./modules/hierarchy";
import type { SourceModule } from "./modules/source-module";
import { contentsAt } from "./mutation/contents";
import { depthOfVariable } from "./mutation/depth";
import { changesMembers, mayBeRewritten } from "./mutation/escapes";
import { doubtAboutInstanceOf } from "./mutation/instance-tests";
import { isUsedAsObject, needsLoading } from "./mutation/loading";
import { inheritedButOverridden } from "./mutation/overrides";
import { prototypeOf } from "./mutation/prototypes";
import { initialiserOf } from "./scopes/initialisers";
import type { Variable } from "./scopes/scopes";
import { accessedName, accessOn, isCalled, isConstructed } from "./syntax/accesses";
import { findAll, isFunction, isStatic, Kind } from "./syntax/nodes";

/** What comes of running the top level may depend on any part of the file. */
export function digestOfFile({ file }: SourceModule): string {
  return digest(file.text);
}

export function factsOfVariable(module: SourceModule, variable: Variable): string {
  const { name, kind, opaque, members, uses, declarations } = variable;
  if (kind === "import") {
    const entity = follow(module, variable);
    if (entity && changesImport(module, entity, uses)) return module.derive(digestOfFile);
    const imported = entity?.variable;
    // What is done to the members of a module or class shows in how each is mentioned.
    if (!imported || imported.members || imported.kind === "class") {
      // One that cannot be traced may still be read off a run of its file.
      const isUncalled = (use: ts.Node): boolean => !isCalled(accessOn(use) ?? use);
      const isChanged = !entity && mayChange(module, uses.filter(isUncalled), 1);
      return [name, isChanged, ...[...new Set(uses.map(contextOfMention))].sort()].join();
    }
  }
  const value = initialiserOf(variable);
  const isLoaded =
    kind !== "import" &&
    (module.derive(needsLoading, variable) ||
      (!!value && isFunction(value) && !constructorVariable(module, value) && isUsedAsObject(module, value)));
  if (isLoaded) return module.derive(digestOfFile);
  const inner = [...(members?.variables.values() ?? [])].map((member) => factsOfVariable(module, member));
  const mentions = members ? new Set(uses.map(contextOfMention)) : [];
  // A signature is an overload only of the declaration that comes right after it.
  const adjoining = declarations.slice(1).map(({ pos }, at) => pos === declarations[at].end);
  return [name, kind, opaque, factsOfBinding(module.bindingOf(variable)), ...adjoining, ...inner, ...mentions].join();
}

function mayChange(module: SourceModule, uses: ts.Node[], depth: number): boolean {
  return contentsAt(module, uses, depth) === "changed";
}

/** Whether `uses` may change what is imported or, where that is a whole module, anything that it exports. */
function changesImport(module: SourceModule, entity: Entity, uses: ts.Node[]): boolean {
  const { module: home, variable } = entity;
  if (variable)
    return changesMembers(module, home, variable, uses) || mayChange(module, uses, depthOfVariable(home, variable));
  const byName = groupBy(
    uses.flatMap((use) => accessOn(use) ?? []),
    accessedName,
  );
  const changesMember = ([name, accesses]: [string | undefined, ts.Node[]]): boolean => {
    if (name === undefined) return mayChange(module, accesses, Infinity);
    const member = memberOf(entity, name);
    return !!member && changesImport(module, member, accesses);
  };
  return mayBeRewritten(module, uses) || [...byName].some(changesMember);
}

/** Whether each `instanceof` in `node` may run a hook. Any import of the file may bring one. */
export function factsOfInstanceTests(module: SourceModule, node: ts.Node): string {
  return findAll(node, ({ kind }) => kind === Kind.InstanceOfKeyword)
    .map(({ parent }) => doubtAboutInstanceOf(module, (parent as ts.BinaryExpression).right))
    .join();
}

/** The whole statement or class member at the top level that holds `use`; or nothing where it is only constructed or has a method called. */
function contextOfMention(use: ts.Node): string {
  const access = accessOn(use);
  if (isConstructed(use) || (access && accessedName(access) !== undefined && isCalled(access))) return "";
  const isOutermost = ({ parent }: ts.Node): boolean =>
    ts.isSourceFile(parent) || (ts.isClassDeclaration(parent) && ts.isSourceFile(parent.parent));
  return ts.findAncestor(use, isOutermost)!.getText();
}

function factsOfBinding(binding: Binding): string {
  return `${binding.reassigned} ${binding.contents?.()}`;
}

export function factsOfClass(module: SourceModule, candidate: ts.Node): string {
  const node = asClass({ module, node: candidate })?.node;
  if (!node) return "";
  if (isFilledByCode(module, node) || mayGainStatics(module, node)) return module.derive(digestOfFile);
  const made = module.classOf(node);
  const { members: added, hasUnknownWrite, isFrozen } = module.derive(prototypeOf, node);
  const declared = ts.isClassLike(node) ? node.members : [];
  const keys = (wanted: (member: ts.ClassElement) => boolean): string[] =>
    declared.filter(wanted).flatMap(({ name }) => memberKey(module, name) ?? []);
  const methods = [...keys((member) => isFunction(member) && !isStatic(member)), ...added.keys()].map((name) => {
    const member = made.member(name);
    return `${name} ${member?.overridden} ${member?.method !== undefined}`;
  });
  const accessed = mentionsOf(module, node).flatMap((use) => (accessOn(use) && accessedName(accessOn(use)!)) ?? []);
  const statics = [...new Set([...keys(isStatic), ...accessed])].sort().flatMap((name) => {
    const binding = made.staticMember(name);
    const isLoaded = binding ? !staticBinding(module, node, name)?.isPlain() : false;
    return isLoaded
      ? [module.derive(digestOfFile)]
      : binding
        ? [`${name} ${factsOfBinding(binding)} ${binding.isExposed}`]
        : [];
  });
  return [
    hasUnknownWrite,
    isFrozen,
    declaresInstanceHook(module, node),
    isUnusualArray(module, node),
    ts.isClassLike(node) && dependsOnTarget(module, node),
    ancestorsOf(module, node).length,
    ...methods,
    ...module.derive(inheritedButOverridden, node),
    ...statics,
  ].join();
}
