// The names that nothing declares, and the global object, which in a script also holds the top-level variables.
import { ts } from "ts-morph";
import { isCalled, pathOf } from "../syntax/accesses";
import { Kind, thisContainer, unwrap } from "../syntax/nodes";
import type { Scopes } from "./scopes";

export const GLOBAL_OBJECTS = new Set(["globalThis", "window", "self", "global"]);
export const TYPED_ARRAY = /^(?:Float(?:16|32|64)|(?:Int|Uint)(?:8|16|32)|Uint8Clamped)Array$/;

/** `Math.sqrt`, where `node` is a path from a name that nothing declares. */
export function globalPath(scopes: Scopes, node: ts.Node): string | undefined {
  const { root, names } = pathOf(node);
  return ts.isIdentifier(root) && !scopes.variables.has(root) ? [root.text, ...names].join(".") : undefined;
}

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
