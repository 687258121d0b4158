// What a caller sees of two runs, side by side.
import { seenIn } from "../routes/driver";
import { WrittenNumber } from "../runtime/opaque";
import { isArray, isObject, isOfPrelude, Reference, type Value } from "../runtime/values";

/** A number, a truth value, a text, or the length of an array. */
export interface Pair<A, B> {
  readonly ours: Exclude<Value<A>, Reference> | number;
  readonly theirs: Exclude<Value<B>, Reference> | number;
  /** As an annotation would name it. It is spelt out only for the few that are wrong. */
  readonly target: () => string;
}

/** Of two results of a driver. Arrays of different lengths give only those lengths. */
export function pairsOf<A, B>(first: Value<A>, second: Value<B>): Pair<A, B>[] {
  const pairs: Pair<A, B>[] = [];
  const seen = new Set<Reference>();
  const others = seenIn(second);
  const pending = [...seenIn(first)].map(([name, ours]) => ({ ours, theirs: others.get(name), target: () => name }));
  for (const { ours, theirs, target } of pending) {
    if (ours instanceof Reference && (seen.has(ours) || ours.isStored)) continue;
    if (ours instanceof Reference) seen.add(ours);
    if (isArray<A>(ours) && isArray<B>(theirs)) {
      const [length, other] = [ours.elements.length, theirs.elements.length];
      if (length !== other) pairs.push({ ours: length, theirs: other, target: () => `${target()}.length` });
      else
        ours.elements.forEach((each, at) =>
          pending.push({ ours: each, theirs: theirs.elements[at], target: () => `${target()}[${at}]` }),
        );
    } else if (isObject<A>(ours) && isObject<B>(theirs)) {
      for (const [name, each] of isOfPrelude(ours) ? [] : ours.fields)
        if (!name.startsWith("#"))
          pending.push({ ours: each, theirs: theirs.fields.get(name), target: () => `${target()}.${name}` });
    } else {
      const [a, b] = [plain(ours), plain(theirs)];
      if (a && b) pairs.push({ ours: a.value, theirs: b.value, target });
    }
  }
  return pairs;
}

/** What one result of a driver shows under the name `target`. */
export function outputAt<N>(result: Value<N>, target: string | undefined): Pair<N, N>["ours"] | undefined {
  return pairsOf<N, N>(result, result).find((pair) => pair.target() === target)?.ours;
}

function plain<N>(value: Value<N>): { value: Exclude<Value<N>, Reference> } | undefined {
  if (value instanceof WrittenNumber) return { value: value.value };
  return value instanceof Reference ? undefined : { value: value as Exclude<Value<N>, Reference> };
}
