// In a script, the variables at the top level and the built-ins are properties of the global object.
import { ts } from "ts-morph";
import { isCalled, Kind, thisContainer, unwrap } from "./nodes";
import type { Scopes } from "./scopes";

export const GLOBAL_OBJECTS = new Set(["globalThis", "window", "self", "global"]);

/** The names that the file stores into what may be the global object; `*` for a computed one. */
export function globalStores(file: ts.SourceFile, scopes: Scopes): string[] {
  if (ts.isExternalModule(file)) return [];
  const mayBeGlobal = ({ expression }: ts.AccessExpression): boolean => {
    const object = unwrap(expression);
    if (object.kind !== Kind.ThisKeyword)
      return ts.isIdentifier(object) && GLOBAL_OBJECTS.has(object.text) && !scopes.variables.has(object);
    // Outside strict mode, it is also `this` in a plain call.
    const container = thisContainer(object);
    return (
      container === file ||
      (ts.isFunctionDeclaration(container) &&
        !!scopes.variables.get(container)?.uses.some(isCalled) &&
        !isConstructor(scopes, container))
    );
  };
  return [...scopes.stores].flatMap(([name, accesses]) => (accesses.some(mayBeGlobal) ? [name] : []));
}

/** Such a function, when called plainly, commonly calls itself again with `new`. */
function isConstructor(scopes: Scopes, node: ts.Node): boolean {
  return scopes.variables
    .get(node)!
    .uses.some((use) => ts.isNewExpression(use.parent) && use.parent.expression === use);
}
