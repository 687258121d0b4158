// Which code a syntax error spoils: the function that it is in, or else its statement at the top level.
import { ts } from "ts-morph";
import { isFunction } from "./nodes";
import { locate } from "./locate";
import type { Parsed } from "./parse";

interface Damageable {
  parsed: Parsed;
  derive<Value>(make: (module: Damageable) => Value): Value;
}

export function brokenParts({ parsed: { file, errors, unfinished } }: Damageable): Set<ts.Node> {
  const places = errors.map(({ span: { start } }) => locate(file, start).parent);
  const parts = [...places, ...unfinished].map(partAround);
  return new Set(parts.some((part) => !isFunction(part)) ? [...parts, file] : parts);
}

export function isBroken(module: Damageable, node: ts.Node): boolean {
  return module.parsed.errors.length > 0 && module.derive(brokenParts).has(partAround(node));
}

function partAround(node: ts.Node): ts.Node {
  return ts.findAncestor(node, (outer) => isFunction(outer) || !outer.parent || ts.isSourceFile(outer.parent))!;
}
