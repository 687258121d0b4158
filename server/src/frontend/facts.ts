// What code anywhere in a file decides about one of its variables or classes, as text to compare between versions.
import { ts } from "ts-morph";
import type { Binding } from "../ir/program";
import { digest } from "../text/digest";
import { dependsOnTarget, isFilledByCode } from "./lower/classes";
import { mayGainStatics, staticBinding } from "./lower/statics";
import { follow } from "./modules/entities";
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
import { changesMembers } from "./mutation/escapes";
import { isUsedAsObject, needsLoading } from "./mutation/loading";
import { prototypeOf } from "./mutation/prototypes";
import { initialiserOf } from "./scopes/initialisers";
import type { Variable } from "./scopes/scopes";
import { accessedName, accessOn, isCalled, isConstructed } from "./syntax/accesses";
import { isFunction, isStatic } from "./syntax/nodes";

/** What comes of running the top level may depend on any part of the file. */
export function digestOfFile({ file }: SourceModule): string {
  return digest(file.text);
}

export function factsOfVariable(module: SourceModule, variable: Variable): string {
  const { name, kind, opaque, members, uses } = variable;
  if (kind === "import") {
    const { module: source, variable: imported } = follow(module, variable) ?? {};
    // What is done to the members of a module or class shows in how each is mentioned.
    if (
      imported &&
      (changesMembers(module, source!, imported, uses) ||
        contentsAt(module, uses, depthOfVariable(source!, imported)) === "changed")
    )
      return module.derive(digestOfFile);
    if (!imported || imported.members || imported.kind === "class")
      return [name, ...new Set(uses.map(contextOfMention))].sort().join();
  }
  const value = initialiserOf(variable);
  const isLoaded =
    kind !== "import" &&
    (module.derive(needsLoading, variable) ||
      (!!value && isFunction(value) && !constructorVariable(module, value) && isUsedAsObject(module, value)));
  if (isLoaded) return module.derive(digestOfFile);
  const inner = [...(members?.variables.values() ?? [])].map((member) => factsOfVariable(module, member));
  const mentions = members ? new Set(uses.map(contextOfMention)) : [];
  return [name, kind, opaque, factsOfBinding(module.bindingOf(variable)), ...inner, ...mentions].join();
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
    ...statics,
  ].join();
}
