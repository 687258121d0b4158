// Annotations that would keep a mended fault from coming back. Only an analysis can tell which of them show it.
import { groupBy } from "../../text/memo";
import { GUARD } from "../tuning";
import type { Finding } from "./finding";

type Input = Finding["failure"]["inputs"][number];

/** Each is a list of annotations that ends in the claim. Those that cover more inputs come first. */
export function guardsFor(finding: Finding): string[][] {
  const { inputs, target } = finding.failure;
  if (target === undefined) return [];
  const guards = GUARD.spreads.map((spread, index) => {
    const together = index === 0 || inputs.length > GUARD.maxRanges;
    const groups = [...groupBy(inputs, ({ path }) => (together ? anyElement(path) : path))];
    const ranges = groups.map(([path, group]) => `@pre ${path} ${rangeAround(group, spread)}`);
    return [...digitsOf(finding), ...lengthsOf(inputs), ...ranges, claimOn(target, finding)];
  });
  return [...new Map(guards.map((guard) => [guard.join(), guard])).values()];
}

/** `points[2].x` gives `points[i].x`, and `xs[2]` gives `xs`. */
function anyElement(path: string): string {
  let depth = 0;
  return path.replace(/(\[\d+\])+$/, "").replace(/\[\d+\]/g, () => `[${"ijklmn"[depth++]}]`);
}

/** An error may grow with a length, so a claim needs a limit on each. */
function lengthsOf(inputs: Input[]): string[] {
  const lengths = new Map<string, number>();
  for (const { path } of inputs) {
    const [, array, index] = /^([^[]+)\[(\d+)\]/.exec(path) ?? [];
    if (array) lengths.set(array, Math.max(lengths.get(array) ?? 0, Number(index) + 1));
  }
  return [...lengths].map(([array, length]) => `@pre ${array}.length == ${length}`);
}

/** A result that jumps can be right only if the inputs are known to be decimals or whole numbers. */
function digitsOf({ kind, failure, witness }: Finding): string[] {
  const numbers = [...failure.inputs.map(({ value }) => value), Number(witness.exact), Number(witness.computed)];
  if (kind !== "misrounded" && !numbers.every(Number.isInteger)) return [];
  return [...groupBy(failure.inputs, ({ path }) => anyElement(path))].map(([path, group]) => {
    const places = Math.max(...group.map(({ value }) => placesOf(value)));
    return places > 0 ? `@decimal ${path} ${places}` : `@pre Number.isInteger(${path})`;
  });
}

function placesOf(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Math.max(0, (digits.split(".")[1] ?? "").length - Number(exponent));
}

/** The range keeps to the signs that the inputs have, as much code is undefined beyond zero. */
function rangeAround(group: Input[], spread: number): string {
  const values = group.map(({ value }) => value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  // With this many digits, rounding cannot bring an end back past the input.
  const digits = Math.ceil(-Math.log10(spread)) + 1;
  const end = (value: number, side: number): number =>
    spread === 0 ? value : Number((value + side * spread * Math.abs(value)).toPrecision(digits));
  const [lo, hi] = [end(least, -1), end(most, 1)].map((value) => String(value).replace("e+", "e"));
  return lo === hi ? `== ${lo}` : `in [${lo}, ${hi}]`;
}

/** The looser of the two measures, which leaves mended code the most room. */
function claimOn(target: string, { kind, minor, witness }: Finding): string {
  if (kind === "misrounded") return `@ap ${target} <= 0`;
  return `@${minor || Math.abs(Number(witness.exact)) > 1 ? "rp" : "ap"} ${target} <= ${GUARD.tolerance}`;
}
