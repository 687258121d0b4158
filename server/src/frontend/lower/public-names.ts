// The members of a class that its own file declares or assigns, and that other code is meant to use.
import { ts } from "ts-morph";
import { isPublicName } from "../../ir/keys";
import type { ClassIR } from "../../ir/program";
import { mentionsOf } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { prototypeOf } from "../mutation/prototypes";
import { accessedName, accessOn, isWritten } from "../syntax/accesses";
import { type ClassNode, hasModifier, isFunction, isStatic, Kind, nameOf } from "../syntax/nodes";

export function publicNamesOf(module: SourceModule, node: ClassNode): ReturnType<ClassIR["publicNames"]> {
  const isHidden = (member: ts.ClassElement): boolean =>
    hasModifier(member, Kind.PrivateKeyword) || hasModifier(member, Kind.ProtectedKeyword);
  const declared = ts.isClassLike(node) ? node.members.filter((member) => !isHidden(member)) : [];
  const written = mentionsOf(module, node).flatMap((use) => accessOn(use) ?? []);
  const shown = (names: (string | undefined)[]): string[] =>
    names.filter((name) => name !== undefined).filter(isPublicName);
  return {
    members: shown([
      ...declared.filter((member) => isFunction(member) && !isStatic(member)).map(({ name }) => nameOf(name)),
      ...module.derive(prototypeOf, node).members.keys(),
    ]),
    statics: shown([
      ...declared.filter(isStatic).map(({ name }) => nameOf(name)),
      ...written.filter(isWritten).map(accessedName),
    ]),
  };
}
