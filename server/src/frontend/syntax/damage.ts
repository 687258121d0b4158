// Which code a syntax error spoils: the function that it is in, or else its statement at the top level.
import { ts } from "ts-morph";
import { locate } from "./locate";
import { isFunction } from "./nodes";
import type { Parsed } from "./parse";

const MOST_REPORTED = 10;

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

/** The first error of each broken part: the rest mostly follow from it. */
export function leadingErrors({ parsed: { file, errors } }: Damageable): Parsed["errors"] {
  const parts = new Set<ts.Node>();
  return errors.filter(({ span }) => {
    const part = partAround(locate(file, span.start).parent);
    return parts.size < MOST_REPORTED && !parts.has(part) && parts.add(part);
  });
}

function partAround(node: ts.Node): ts.Node {
  return ts.findAncestor(node, (outer) => isFunction(outer) || !outer.parent || ts.isSourceFile(outer.parent))!;
}
