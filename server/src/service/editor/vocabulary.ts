// The words of annotations, with the help that completion and hover give for them. The help is Markdown.
import type { Tag } from "../../annotations/syntax";
import type { OutlineAnnotation } from "../../frontend/outline";
import type { FormatName, Rounding } from "../../numeric/format";
import type { DiagnosticCode } from "../analysis";
import type { Piece } from "./fix";
import { textAt } from "./lookup";
import type { FaultKind } from "../scan/finding";
import { FAULT_MEANINGS } from "../scan/kinds";

interface TagEntry {
  word: string;
  /** A few words, to stand beside it in a list. */
  summary: string;
  help: string;
  /** What it does on a function, where it may stand on a type too. */
  use?: string;
  /** What completion writes after the word: a likely input, or the result, and then this. */
  about?: "input" | "result";
  template: Piece[];
}

/** The blanks stand until the user types over them. Positive and narrow, so that most functions get a bound at once. */
export const RANGE_TEMPLATE: Piece[] = ["in [", { blank: "1" }, ", ", { blank: "100" }, "]"];

export const TAGS: Record<Tag, TagEntry> = {
  rp: {
    word: "@rp",
    summary: "limit the relative error",
    help: "**Relative precision**: how far a value may be from its exact counterpart, as a part of its size.",
    use: "On an input it is the error that callers may pass in; on anything else it is a claim, which Olver checks.",
    about: "result",
    template: [" <= ", { blank: "2u" }],
  },
  ap: {
    word: "@ap",
    summary: "limit the absolute error",
    help: "**Absolute precision**: how far a value may be from its exact counterpart. It suits a value that may pass through zero.",
    use: "On an input it is the error that callers may pass in; on anything else it is a claim, which Olver checks.",
    about: "result",
    template: [" <= ", { blank: "1e-9" }],
  },
  decimal: {
    word: "@decimal",
    summary: "money and other decimals",
    help: "**Decimal**: a number with at most this many decimal places, such as a price of 19.99, stored as closely as a double can.",
    use: "On an input it is what callers must pass; on anything else it is a claim that the number is right and prints cleanly, which Olver checks.",
    about: "input",
    template: [" ", { blank: "2" }],
  },
  backward: {
    word: "@backward",
    summary: "exact for nearby inputs",
    help: "**Backward error**: a claim that the result is the exact one for slightly different inputs. Each input that it names may be moved by this relative amount.",
    about: "input",
    template: [" <= ", { blank: "2u" }],
  },
  pre: {
    word: "@pre",
    summary: "what callers must ensure",
    help: "**Precondition**: what callers must ensure, such as `x > 0` or `x, y in [1, 100]`.",
    use: "Olver relies on it in the body, and checks it at each annotated caller.",
    about: "input",
    template: [" ", ...RANGE_TEMPLATE],
  },
  assume: {
    word: "@assume",
    summary: "trust without a check",
    help: "**Assumption**: a condition, or `rp x <= 2u`, that Olver trusts without a check. Every bound that rests on it says so.",
    template: [],
  },
  model: {
    word: "@model",
    summary: "bound in another format",
    help: "**Arithmetic model**: bounds as if the function ran in another format or rounding mode, for code that will be ported. It sets `u`.",
    template: [],
  },
  ignore: {
    word: "olver-ignore",
    summary: "silence a diagnostic",
    help: "Silences one kind of diagnostic on the next statement or function. Give the reason after `--`.",
    template: [],
  },
};

export const ROUNDOFF_HELP =
  "The **unit roundoff**: the most that one rounding costs, 2⁻⁵³ ≈ 1.1e-16 unless `@model` says otherwise.";
export const RETURN_HELP = "The value that the function returns.";

export const INFERRED_HELP = "The inferred bound: Olver has proved it already.";
export const RANGE_HELP = "A range: `x in [1, 100]`. A round bracket leaves that end out.";
export const INTEGER_HELP = "A whole number, such as a count or an amount in cents.";

export const PLACES_HELP = {
  "2": "Cents: at most two decimal places, as in 19.99.",
  "4": "Hundredths of a percent: at most four decimal places, as in 0.0825.",
};

export const NAME_HELP = {
  input: "An input. An array or object stands for every number in it.",
  variable: "A variable of this function.",
  length: "The number of elements. An error that grows with each one needs a limit on it.",
  value: "The number that this is about: the one that the alias or the field holds.",
  field: "A field of the same object.",
  part: "A part of the result.",
};

export const ASSUMABLE_HELP = { rp: TAGS.rp.help, ap: TAGS.ap.help, decimal: TAGS.decimal.help };

export const FORMAT_HELP: Record<FormatName, string> = {
  binary64: "Double precision, JavaScript's own: `u` is 2⁻⁵³.",
  binary32: "Single precision, as `float` in C and in shaders: `u` is 2⁻²⁴.",
  binary16: "Half precision: `u` is 2⁻¹¹, and the largest number is 65504.",
  bfloat16: "The range of single precision in 16 bits: `u` is 2⁻⁸.",
};

export const ROUNDING_HELP: Record<Rounding, string> = {
  nearest: "Rounds to the nearest number, as JavaScript does.",
  up: "Rounds toward +∞.",
  down: "Rounds toward −∞.",
  "toward-zero": "Rounds toward zero.",
};

/** The diagnostics that are findings to weigh. The others are mistakes in the file. */
export const IGNORABLE_HELP: Partial<Record<DiagnosticCode | FaultKind, string>> = {
  refuted: "A claim is false, and Olver has inputs that show it.",
  unproved: "A claim is neither proved nor refuted.",
  precondition: "A call may break the callee's `@pre` or input error.",
  nonzero: "A divisor may be zero.",
  domain: "An argument may be outside the domain of `sqrt`, `log`, `acos` or the like.",
  overflow: "A result may be infinite.",
  sign: "The terms of a sum may differ in sign, so it has no `rp`.",
  cancellation: "An operation greatly magnifies the relative error of its operands.",
  unstable: "Rounding may change a comparison or a `floor`, and the result jumps.",
  unsupported: "A value depends on something that Olver does not model.",
  ...FAULT_MEANINGS,
};

type Written = Pick<OutlineAnnotation, "tag" | "span">;

/** Help for the word at `offset`. Failing that, the tag's, unless the annotation has more to say for itself. */
export function helpAt(text: string, annotation: Written, offset: number, judged: boolean): string | undefined {
  const word = wordAt(text, annotation, offset);
  const glossary = glossaryOf(annotation.tag);
  if (Object.hasOwn(glossary, word)) return glossary[word];
  return judged && !word.startsWith("@") ? undefined : tagHelp(annotation.tag);
}

/** The same above an alias or a field, where nothing is a claim. */
export function helpOnTypeAt(text: string, annotation: Written, offset: number): string {
  const word = wordAt(text, annotation, offset);
  if (word === "value") return NAME_HELP.value;
  return word === "u" ? ROUNDOFF_HELP : TAGS[annotation.tag].help;
}

export function tagHelp(tag: Tag): string {
  const { help, use } = TAGS[tag];
  return use ? `${help} ${use}` : help;
}

function wordAt(text: string, { tag, span }: Written, offset: number): string {
  const words = textAt(text, span).matchAll(tag === "model" || tag === "ignore" ? /@?[\w-]+/g : /@?[a-z_$][\w$]*/gi);
  const at = offset - span.start;
  return [...words].find((match) => match.index <= at && at < match.index + match[0].length)?.[0] ?? "";
}

function glossaryOf(tag: Tag): Record<string, string | undefined> {
  if (tag === "model") return { ...FORMAT_HELP, ...ROUNDING_HELP };
  if (tag === "ignore") return IGNORABLE_HELP;
  if (tag === "assume") return { u: ROUNDOFF_HELP, ...ASSUMABLE_HELP };
  return tag === "pre" ? {} : { u: ROUNDOFF_HELP };
}

export const SIZE_HELP: Record<string, string> = {
  "Math.abs": "The size of an exact value, for a bound that scales with the inputs.",
  sum: "The sum over every index of the arrays in it.",
  max: "The largest over every index of the arrays in it.",
};
