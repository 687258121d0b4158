// What to pass a function. Where its types say too little, there are several guesses, and a run tells which is right.
import type { InputDescription, NumberInput } from "../../ir/inputs";
import type { ClassIR, FunctionIR, Parameter } from "../../ir/program";
import { SCAN } from "../base/tuning";
import type { Argument, Route } from "./route";

interface Surroundings {
  /** The inputs as the analysis describes them. */
  described: readonly InputDescription[];
  /** An instance of this class, or with none of the class that the function belongs to. */
  instance(of?: ClassIR): Route | undefined;
  /** For the numbers that no `@pre` limits. */
  range: readonly [number, number];
}

/** For each way of leaving optional parameters out, the lists of arguments to try, the likeliest first. */
export function guessesFor(fn: FunctionIR, surroundings: Surroundings): Argument[][][] {
  const { parameters } = fn;
  const options = parameters.map((parameter, index) => optionsFor(parameter, index, surroundings));
  const isNeeded = ({ shape, rest }: Parameter, index: number): boolean =>
    rest || !(shape.optional || hasDefault(fn, index) || surroundings.described[index]?.optional === "undefined");
  const required = parameters.findLastIndex(isNeeded) + 1;
  const isNumber = (index: number): boolean =>
    inputOf(options[index][0])?.kind === "number" || (required === 0 && isOpen(parameters[index]));
  let withNumbers = required;
  while (withNumbers < parameters.length && isNumber(withNumbers)) withNumbers++;
  // An untyped function may tell its uses apart by what is missing.
  const counts = [required, required === 0 && withNumbers === 0 ? parameters.length : withNumbers];
  return [...new Set(counts)].map((count) => combinations(options.slice(0, count)));
}

function hasDefault({ prologue, parameters }: FunctionIR, index: number): boolean {
  const { binding } = parameters[index];
  return prologue.some((statement) => {
    const made = statement.kind === "evaluate" ? statement.expression : undefined;
    const [first] = made?.kind === "sequence" ? made.expressions : [made];
    const value = first?.kind === "assign" ? first.value : undefined;
    return value?.kind === "default" && value.value.kind === "variable" && value.value.binding === binding;
  });
}

function isOpen({ shape }: Parameter): boolean {
  return shape.kind === "undeclared" || shape.kind === "other";
}

function inputOf(argument: Argument): InputDescription | undefined {
  return "input" in argument ? argument.input : undefined;
}

function optionsFor(parameter: Parameter, index: number, { described, instance, range }: Surroundings): Argument[] {
  const { shape, rest: isRest, binding } = parameter;
  const { name } = binding;
  const given = (input: InputDescription): Argument => ({ name, isRest, input: ordinary(input) });
  const made = (route: Route | undefined): Argument[] => (route ? [{ name, made: route }] : []);
  const number: NumberInput = { kind: "number", lo: range[0], hi: range[1], integer: false, rp: 0, ap: 0 };
  const list = (element: InputDescription): InputDescription => ({
    kind: "array",
    length: { lo: 0, hi: Infinity },
    element,
    items: new Map(),
  });
  const own = { ...(described[index] ?? { kind: "unknown" }), optional: undefined };
  if (isRest) return [given(own.kind === "array" ? own : list(number))];
  if (shape.or?.includes("number")) return [given(number), given(own)];
  if (shape.kind === "object" || shape.kind === "array") {
    const instances = shape.class ? made(instance(shape.class())) : [];
    return [...instances, given(own)];
  }
  if (!isOpen(parameter)) return [given(own)];
  const guesses = [given(number), ...made(instance()), given(list(number)), given(list(list(number)))];
  // The fields that it reads may be those of its own class, whose constructor keeps them in order.
  if (own.kind === "object") return [...made(instance()), given(own), ...guesses.filter(inputOf)];
  return own.kind === "unknown"
    ? [...guesses, given(own)]
    : [given(own), ...guesses.slice(Number(own.kind === "number"))];
}

/** The first of each; then one or all of them changed, by ever less likely guesses. */
function combinations(options: readonly Argument[][]): Argument[][] {
  const first = options.map(([likeliest]) => likeliest);
  const lists = [first];
  for (let rank = 1; options.some(({ length }) => length > rank); rank++) {
    const open = options.flatMap((each, index) => (each.length > rank ? [index] : []));
    for (const index of open) lists.push(first.with(index, options[index][rank]));
    if (open.length > 1) lists.push(options.map((each) => each[rank] ?? each[0]));
  }
  return lists.slice(0, SCAN.maxGuesses);
}

/** Exact numbers of ordinary size, in short arrays. */
function ordinary(input: InputDescription): InputDescription {
  const all = <Key>(parts: Map<Key, InputDescription>): Map<Key, InputDescription> =>
    new Map([...parts].map(([key, part]) => [key, ordinary(part)]));
  switch (input.kind) {
    case "number": {
      const [lo, hi] = [Math.max(input.lo, -SCAN.most), Math.min(input.hi, SCAN.most)];
      return lo <= hi ? { ...input, lo, hi, rp: 0, ap: 0 } : { kind: "unknown" };
    }
    case "object":
      return { ...input, fields: all(input.fields) };
    case "array": {
      const { lo, hi } = input.length;
      const length = { lo, hi: Math.min(hi, Math.max(lo, SCAN.longestArray)) };
      return { ...input, length, element: ordinary(input.element), items: all(input.items) };
    }
    default:
      return input;
  }
}
