// The names that nothing declares, and the global object, which in a script also holds the top-level variables.
import { ts } from "ts-morph";
import { isCalled, isConstructed, pathOf } from "../syntax/accesses";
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
    const container = thisContainer(object);
    if (!ts.isFunctionDeclaration(container)) return container === file;
    // Outside strict mode, it is also `this` in a plain call; but a constructor then calls itself again with `new`.
    const uses = scopes.variables.get(container)?.uses ?? [];
    return uses.some(isCalled) && !uses.some(isConstructed);
  };
  return [...scopes.stores].flatMap(([name, accesses]) => (accesses.some(mayBeGlobal) ? [name] : []));
}
