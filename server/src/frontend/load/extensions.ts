// What a file's text shows of the ways that it may extend the language.
import { ts } from "ts-morph";
import { prototypeAccess } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { accessedName, accessOn, isWritten } from "../syntax/accesses";
import { wrapped } from "../syntax/nodes";

/** What it may put on the prototypes of arrays and functions: `Array.prototype.sum`, or `Array.prototype.*`. */
export function addedToPrototypes({ scopes }: SourceModule): string[] {
  const namesAdded = (prototype: ts.Node): string[] => {
    const access = accessOn(prototype);
    if (access) return isWritten(access) ? [accessedName(access) ?? "*"] : [];
    const { parent } = wrapped(prototype);
    if (!ts.isCallExpression(parent) || parent.arguments[0] !== wrapped(prototype)) return [];
    const [, key] = parent.arguments;
    return key ? [ts.isStringLiteralLike(key) ? key.text : "*"] : [];
  };
  return ["Array", "Function"].flatMap((holder) =>
    (scopes.globals.get(holder) ?? [])
      .flatMap((use) => prototypeAccess(use) ?? [])
      .flatMap(namesAdded)
      .map((name) => `${holder}.prototype.${name}`),
  );
}
