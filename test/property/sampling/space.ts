// The inputs that a function allows, as named coordinates: `x`, `p.x`, `xs.length`, `xs[2]`.
import { FORMATS, type Format, largest, nudge, roundTo } from "../oracle/formats";
import type { Random } from "../random";
import { type Contract, evaluateBound } from "./contract";

/** What the plainest conditions say of one coordinate. The rest are tested on the finished sample. */
export interface Axis {
  lo: number;
  hi: number;
  integer: boolean;
  bounded: boolean;
  format: Format;
  rp: number;
  ap: number;
  /** It stands for the decimal that it prints as. */
  decimal?: { places?: number };
}

const LONGEST_ARRAY = 60;
const LONGEST_ROW = 6;
const MIRRORED: Record<string, string> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** Whether an annotation's target takes in the coordinate. */
export function covers(target: string, coordinate: string): boolean {
  if (!/^[\p{L}\w$.[\]]+$/u.test(target) || target.endsWith(".length") !== coordinate.endsWith(".length")) return false;
  const pattern = target.replace(/[.[\]$]/g, "\\$&").replace(/\\\[[ij]\\\]/g, "\\[\\d+\\]");
  // A name in a parameter's pattern stands for the field of that name.
  return new RegExp(`^(\\$\\d+\\.)?${pattern}${coordinate.endsWith(".length") ? "$" : "($|[.[])"}`).test(coordinate);
}

function constantValue(text: string, contract: Contract): number | undefined {
  try {
    return evaluateBound(text, contract.model);
  } catch {
    return undefined;
  }
}

export function describeAxis(coordinate: string, contract: Contract, typed?: string): Axis {
  const { model } = contract;
  const format = typed === "Float32Array" && model.format.digits > 24 ? FORMATS.binary32 : model.format;
  const isLength = coordinate.endsWith(".length");
  let [lo, hi, integer] = [isLength ? 0 : -Infinity, Infinity, isLength];
  if (typed && !typed.startsWith("Float")) [lo, hi, integer] = [typed.startsWith("U") ? 0 : -128, 127, true];
  for (const { left, comparator, right } of contract.conditions) {
    for (const [target, relation, other] of [
      [left, comparator, right],
      [right, MIRRORED[comparator] ?? comparator, left],
    ]) {
      const limit = covers(target, coordinate) ? constantValue(other, contract) : undefined;
      if (limit === undefined || relation === "!=") continue;
      if (relation === "integer") integer = true;
      else {
        const end = (rounding: string) => (format.digits === 53 ? limit : roundTo(limit, { format, rounding }));
        if (relation[0] !== "<") lo = Math.max(lo, relation === ">" ? nudge(end("down"), 1, format) : end("up"));
        if (relation[0] !== ">") hi = Math.min(hi, relation === "<" ? nudge(end("up"), -1, format) : end("down"));
      }
    }
  }
  const longest = coordinate.includes("[") ? LONGEST_ROW : LONGEST_ARRAY;
  // A limit that the format cannot pass says nothing.
  const bounded = Math.max(-lo, hi) < largest(format);
  [lo, hi] = [Math.max(lo, -largest(format)), Math.min(hi, isLength ? Math.max(lo, longest) : largest(format))];
  if (integer) [lo, hi] = [Math.ceil(lo), Math.floor(hi)];

  const [rp, ap] = ["rp", "ap"].map((measure) => {
    const stated = contract.inputErrors.filter(
      (error) => error.measure === measure && covers(error.target, coordinate),
    );
    return Math.min(...stated.map(({ bound }) => evaluateBound(bound, model)));
  });
  const decimal = contract.decimals?.find(({ target }) => covers(target, coordinate));
  if (decimal) return { lo, hi, integer, bounded, format, rp: Infinity, ap: Infinity, decimal };
  const exact = isLength || Math.min(rp, ap) === Infinity;
  return { lo, hi, integer, bounded, format, rp: exact ? 0 : rp, ap: exact ? 0 : ap };
}

/** The allowed number nearest to `x`. */
export function fit(x: number, { lo, hi, integer, format, decimal }: Axis): number {
  const inside = Math.min(hi, Math.max(lo, Number.isNaN(x) ? lo : integer ? Math.round(x) + 0 : x));
  if (decimal?.places !== undefined) return Number(inside.toFixed(decimal.places));
  return format.digits === 53 ? inside : Math.min(hi, Math.max(lo, roundTo(inside, { format, rounding: "nearest" })));
}

function anyMagnitude({ lo, hi, format }: Axis, random: Random): number {
  const side = lo >= 0 ? 1 : hi <= 0 ? -1 : random.pick([-1, 1]);
  const top = Math.log2(side > 0 ? hi : -lo);
  const least = Math.max(Math.log2(Math.max(0, side > 0 ? lo : -hi)), format.lowest - format.digits);
  const bottom = random.chance(0.5) ? least : Math.max(least, top - 60);
  return side * 2 ** (bottom + random.fraction() * (top - bottom));
}

/** A number of the kind that errors favour. `landmarks` are the program's literals and the other inputs. */
export function draw(axis: Axis, landmarks: number[], random: Random): number {
  const [lo, hi] = axis.bounded ? [axis.lo, axis.hi] : [fit(-10, axis), fit(Math.max(axis.lo, 0) + 10, axis)];
  const between = (share: number) => lo * (1 - share) + hi * share;
  const beside = (x: number) => nudge(fit(x, axis), random.pick([0, 0, -1, 1, -2, 2, 3, -7]), axis.format);
  const x = random.weighted([
    [6, () => between(random.fraction())],
    [3, () => anyMagnitude(axis, random)],
    [2, () => beside(random.pick([axis.lo, axis.hi]))],
    [1, () => between(random.pick([0, 1]) + (random.fraction() - 0.5) / 50)],
    [1, () => Number(between(random.fraction()).toPrecision(random.integer(1, 4)))],
    [1, () => beside(random.pick([0, 0, 1, -1, 0.5, Math.PI, Math.PI / 2, -0]))],
    [1.5, () => beside(random.pick([1, 1, -1]) * (random.pick(landmarks) ?? 0))],
    [1, () => 2 ** Math.round(Math.log2(Math.abs(between(random.fraction())))) * (1 + random.fraction() / 100)],
    [axis.integer ? 12 : 0, () => Math.max(lo, Math.min(hi, 0)) + random.integer(0, 6)],
  ]);
  return fit(x, axis);
}
