// Annotations that would keep a mended fault from coming back. Only an analysis can tell which of them show it.
import type { Outline } from "../../frontend/outline";
import type { TextEdit } from "../../text/edits";
import { groupBy } from "../../text/memo";
import { withPlainExponent } from "../../text/numerals";
import { encloses } from "../../text/span";
import { insertAbove, textEdit } from "../editor/fix";
import { GUARD } from "../tuning";
import type { Finding } from "./finding";

type Input = Finding["failure"]["inputs"][number];

export interface Guard {
  claim: string;
  /** They add preconditions around the failing inputs. The last adds the claim. */
  edits: TextEdit[];
}

/** For the file of the function that the finding calls. Those that cover more inputs come first. */
export function guardsFor(finding: Finding, text: string, outline: Outline): Guard[] {
  const { nameSpan, target } = finding.failure;
  const fn = outline.functions.findLast((each) => each.nameSpan.start === nameSpan.start);
  if (target === undefined || !fn) return [];
  const above = (offset: number, annotations: string[]): TextEdit => {
    const lines = annotations.map((annotation) => [annotation]);
    return textEdit(insertAbove(text, offset, lines));
  };
  // A contract that is there already is narrowed only if it must be.
  const hasContract = fn.annotations.some(({ tag }) => tag === "pre" || tag === "decimal");
  const choices = [...(hasContract ? [[]] : []), ...givensAround(finding)];
  if (/^return\b/.test(target)) {
    const claim = claimAgainst(finding, target);
    return choices.map((givens) => ({ claim, edits: [above(fn.span.start, [...givens, claim])] }));
  }
  // Above a function, a bound on `out[0]` would be an input's error. So the claim goes on the statement at fault.
  const statement = outline.statements.findLast((span) => encloses(span, finding.span));
  if (!statement || statement.start <= fn.span.start || !encloses(fn.span, statement)) return [];
  const claim = claimAgainst(finding);
  return choices.map((givens) => ({ claim, edits: [above(fn.span.start, givens), above(statement.start, [claim])] }));
}

/** Each is a list of annotations that hold the inputs near those of the failing call. The widest comes first. */
function givensAround(finding: Finding): string[][] {
  // An annotation knows the parts of a parameter's pattern by their own names.
  const inputs = finding.failure.inputs.map(({ path, value }) => ({ path: path.replace(/^\(.*?\)\./, ""), value }));
  const places = mustBeExact(finding) ? placesByInput(inputs) : new Map<string, number>();
  const digits = [...places].map(([path, count]) =>
    count > 0 ? `@decimal ${path} ${count}` : `@pre Number.isInteger(${path})`,
  );
  const choices = GUARD.spreads.map((spread, index) => {
    const together = index === 0 || inputs.length > GUARD.maxRanges;
    const groups = [...groupBy(inputs, ({ path }) => (together ? anyElement(path) : path))];
    const ranges = groups.map(
      ([path, group]) => `@pre ${path} ${rangeAround(group, spread, places.get(anyElement(path)))}`,
    );
    return [...digits, ...lengthsOf(inputs), ...ranges];
  });
  return [...new Map(choices.map((givens) => [givens.join(), givens])).values()];
}

/** In the looser of the two measures, which leaves mended code the most room. With no target, it is for a statement. */
function claimAgainst(finding: Finding, target?: string): string {
  const isExact = mustBeExact(finding);
  const measure = !isExact && (finding.minor || Math.abs(Number(finding.witness.exact)) > 1) ? "@rp" : "@ap";
  return [measure, ...(target ? [target, "<="] : []), isExact ? "0" : GUARD.tolerance].join(" ");
}

/** A result that jumps is right or wrong, and can be right only if the inputs are known to be decimals or whole. */
function mustBeExact({ kind, failure, witness }: Finding): boolean {
  const numbers = [...failure.inputs.map(({ value }) => value), Number(witness.exact), Number(witness.computed)];
  return kind === "misrounded" || numbers.every(Number.isSafeInteger);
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

function placesByInput(inputs: Input[]): Map<string, number> {
  const groups = [...groupBy(inputs, ({ path }) => anyElement(path))];
  return new Map(groups.map(([path, group]) => [path, Math.max(...group.map(({ value }) => placesOf(value)))]));
}

function placesOf(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Math.max(0, (digits.split(".")[1] ?? "").length - Number(exponent));
}

/** The range keeps to the signs that the inputs have, as much code is undefined beyond zero. */
function rangeAround(group: Input[], spread: number, places?: number): string {
  const values = group.map(({ value }) => value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  // With this many digits, rounding cannot bring an end back past the input.
  const digits = Math.ceil(-Math.log10(spread)) + 1;
  const end = (value: number, side: number): number => {
    if (spread === 0) return value;
    const rounded = Number((value + side * spread * Math.abs(value)).toPrecision(digits));
    return places === undefined || places >= placesOf(rounded) ? rounded : Number(rounded.toFixed(places));
  };
  const [lo, hi] = [end(least, -1), end(most, 1)].map((value) => withPlainExponent(String(value)));
  return lo === hi ? `== ${lo}` : `in [${lo}, ${hi}]`;
}
