// The value of a bound's text at one made-up input.
import type { SpecExpr, SpecOperator } from "../annotations/syntax";
import { MATH_CONSTANTS } from "../numeric/exact";
import { DOUBLE } from "../numeric/format";
import { mathFunction } from "../rules/operations/table";
import { SAMPLED_ELEMENTS } from "./tuning";

interface Sample {
  /** Of every array, and of every integer parameter. */
  readonly length: number;
  readonly roundoff: number;
  /** Picks the numbers inside `Math.abs`. */
  readonly seed?: number;
}

const ARITHMETIC: Record<SpecOperator, (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  remainder: (a, b) => a % b,
  pow: (a, b) => a ** b,
  negate: (a) => -a,
};

/** `index` is the value of a fold's index. Inside a size, a name is an input, and no count. */
export function boundAt(expr: SpecExpr, sample: Sample, index?: number, isInSize = false): number {
  const part = (inner: SpecExpr): number => boundAt(inner, sample, index, isInSize);
  if (expr.kind === "number") return Number(expr.decimal);
  if (expr.kind === "roundoff" || (expr.kind === "name" && expr.name === "u" && !isInSize)) return sample.roundoff;
  if (expr.kind === "operation") return ARITHMETIC[expr.operator](part(expr.operands[0]), part(expr.operands.at(-1)!));
  if (expr.kind === "call") return callAt(expr, sample, index, isInSize);
  if (expr.kind === "field" && expr.name === "EPSILON") return Number.EPSILON;
  if (expr.kind === "field" && MATH_CONSTANTS.has(expr.name)) return Number(MATH_CONSTANTS.get(expr.name));
  if (expr.kind === "field" && expr.name === "length") return sample.length;
  return isInSize ? inputAt(pathOf(expr, sample, index), sample.seed ?? 0) : (index ?? sample.length);
}

function callAt(
  { callee, arguments: args }: SpecExpr & { kind: "call" },
  sample: Sample,
  index: number | undefined,
  isInSize: boolean,
): number {
  if (callee.kind === "field") {
    const operands = args.map((each) => boundAt(each, sample, index, isInSize || callee.name === "abs"));
    return mathFunction(callee.name)?.compute(operands, DOUBLE) ?? NaN;
  }
  // A long array is taken to repeat its first elements.
  const count = Math.min(sample.length, SAMPLED_ELEMENTS);
  const terms = Array.from({ length: count }, (_, at) => boundAt(args[0], { ...sample, length: count }, at));
  const isMax = callee.kind === "name" && callee.name === "max";
  return isMax ? Math.max(...terms) : (terms.reduce((total, each) => total + each, 0) * sample.length) / count;
}

function pathOf(expr: SpecExpr, sample: Sample, index?: number): string {
  if (expr.kind === "field") return `${pathOf(expr.object, sample, index)}.${expr.name}`;
  if (expr.kind === "element") return `${pathOf(expr.object, sample, index)}[${boundAt(expr.index, sample, index)}]`;
  return expr.kind === "name" ? expr.name : "";
}

/** The same number for the same path and seed, of either sign and from 1/8 to 8 in size. */
function inputAt(path: string, seed: number): number {
  let hash = 0x811c9dc5;
  for (const letter of `${seed} ${path} ${seed}`) hash = Math.imul(hash ^ letter.charCodeAt(0), 0x01000193);
  return (hash & 256 ? -1 : 1) * 8 ** ((hash >>> 16) / 2 ** 15 - 1);
}
