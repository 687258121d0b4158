// Parameters, with their ranges and errors.
import type { Random } from "../random";
import type { Mood, Scope } from "./scope";

const POSITIVE_RANGES =
  "[1,2] [0.5,2] [0.1,10] [1,100] [0.001,1000] [0.9,1.1] [3,3.5] [0.01,1] [1,1e6] [0.3,0.7]".split(" ");
const MIXED_RANGES = "[-1,1] [0,1] [-10,10] [-2,-1] [-0.5,3] [0,100] [-1,0] [-1000,1000] (0,1) [-0.001,0.001]".split(
  " ",
);
const EXTREME_RANGES = [
  ..."[1e-320,1e-300] [0,1e-310] [-1e-308,1e-308] [1e-170,1e-150] [1e-200,1] [1e150,1e160] [1e300,1.7e308]".split(" "),
  ..."[-1e308,1e308] [1e-300,1e300] [4e15,1e16] [-1e17,1e17] [700,720] [-750,-700] [0.999999,1] [1,1.000001]".split(
    " ",
  ),
  ..."[1.5,1.6] [3.1,3.2] [-1,-0.99] [1e-40,1e-36] [1e38,4e38] [2e9,5e9] [-1e-8,1e-8] (-1,1) (0,1e-20] [2,2]".split(
    " ",
  ),
];
const ERRORS = ["rp @ <= u", "rp @ <= 3u", "rp @ <= 1e-9", "rp @ <= 0.001", "rp @ <= 0.2"];
const ABSOLUTE_ERRORS = ["ap @ <= 1e-15", "ap @ <= 1e-6", "ap @ <= 0.01", "ap @ <= 0.4", "ap @ <= 1e-300"];
const FORMATS = ["binary32", "binary32", "binary16", "bfloat16", "binary64"];
const ROUNDINGS = ["nearest", "nearest", "up", "down", "toward-zero"];

export function model(random: Random): string {
  return `@model ${random.pick(FORMATS)} ${random.pick(ROUNDINGS)}`;
}

/** Annotations that give `target` a range, and perhaps an error. */
export function constrain(target: string, mood: Mood, random: Random, errorChance: number): string[] {
  const range = random.weighted([
    [6, () => `${target} in ${random.pick(POSITIVE_RANGES)}`],
    [mood === "positive" ? 0 : 7, () => `${target} in ${random.pick(MIXED_RANGES)}`],
    [mood === "wild" ? 7 : 0, () => `${target} in ${random.pick(EXTREME_RANGES)}`],
    [mood === "tame" ? 0.2 : 1.5, () => `${target} ${random.pick([">", ">="])} 0`],
    [mood === "wild" ? 1.5 : 0, () => random.pick(["", `${target} != 0`, `${target} < 0`, `${target} >= 1`])],
  ]);
  const errors = [
    ...(random.chance(errorChance)
      ? [random.pick(mood === "positive" ? ERRORS : [...ERRORS, ...ABSOLUTE_ERRORS])]
      : []),
    ...(random.chance(errorChance / 10) ? [random.pick(ABSOLUTE_ERRORS)] : []),
  ];
  return [
    ...(range ? [`@pre ${range.replace(",", ", ")}`] : []),
    ...errors.map((error) => `@${error.replace("@", target)}`),
  ];
}

export interface Signature {
  parameters: string[];
  annotations: string[];
}

const COLLECTIONS = [
  ["ps", "{ x: number; y: number }[]"],
  ["rows", "number[][]"],
];
const RELATIONS = ["a > b", "a >= b", "a != b", "a + b > 1", "a * b <= 2", "a <= 2 * b", "a - b >= 0.1", "a * b > 0"];

/** Makes up the parameters, and adds them to `scope`. `data` says whether arrays and objects may be among them. */
export function signature(scope: Scope, data: boolean, needsArray = false): Signature {
  const { random, mood } = scope;
  const errorChance = random.pick([0, 0, 0.3, 0.8]);
  const { parameters, annotations }: Signature = { parameters: [], annotations: [] };
  const add = (name: string, type: string) => {
    parameters.push(`${name}: ${type}`);
    annotations.push(...constrain(name, mood, random, errorChance));
  };

  for (const name of ["a", "b", "c"].slice(0, random.integer(1, 3))) {
    add(name, "number");
    scope.numbers.push(name);
    if (random.chance(0.06)) annotations.push(`@pre Number.isInteger(${name})`);
  }
  if (parameters.length > 1 && random.chance(0.12)) annotations.push(`@pre ${random.pick(RELATIONS)}`);
  if (!data) return { parameters, annotations };

  if (random.chance(0.4)) {
    parameters.push("n: number");
    annotations.push(
      `@pre Number.isInteger(n) && ${random.pick(["0 <= n <= 5", "1 <= n <= 40", "0 <= n <= 1000", "n >= 0"])}`,
    );
    scope.counts.push("n");
  }
  const arrayType = random.pick(["number[]", "number[]", "number[]", "Float64Array", "Float32Array"]);
  const shortest = random.integer(0, 3);
  for (const name of ["xs", "ys"].slice(0, random.pick([Number(needsArray), 1, 1, 2]))) {
    add(name, arrayType);
    const longest = random.pick(["", "", ` <= ${shortest + 1}`, " <= 8", " <= 50", " <= 1000"]);
    annotations.push(`@pre ${name === "xs" ? `${shortest} <= xs.length${longest}` : "xs.length == ys.length"}`);
    scope.arrays.push({ name, length: shortest });
    scope.counts.push(`${name}.length`);
  }
  for (const name of ["p", "q"].slice(0, random.pick([0, 0, 0, 1, 2]))) {
    add(name, "{ x: number; y: number }");
    scope.points.push(name);
  }
  for (const [name, type] of COLLECTIONS.filter(() => random.chance(needsArray ? 0.2 : 0.04))) {
    add(name, type);
    annotations.push(`@pre 1 <= ${name}.length${random.pick(["", " <= 10"])}`);
    if (name === "rows" && random.chance(0.5)) annotations.push("@pre rows[i].length == 3");
    scope.collections.push(name);
  }
  if (random.chance(0.1)) {
    add("t", "[number, number, number]");
    scope.arrays.push({ name: "t", length: 3 });
  }
  if (random.chance(0.15)) {
    parameters.push("flag: boolean");
    scope.flags.push("flag");
  }
  return { parameters, annotations };
}
