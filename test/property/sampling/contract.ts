// Reads the annotations above a function, in their plain spellings. Olver's own parser is under test, so it is not used.
import { FORMATS, JAVASCRIPT, type Model } from "../oracle/formats";

/** Both sides are code. An array or object stands for every number in it. */
export interface Condition {
  left: string;
  comparator: "<" | "<=" | ">" | ">=" | "==" | "!=" | "integer";
  right: string;
}

export interface InputError {
  measure: "rp" | "ap";
  target: string;
  bound: string;
}

export interface Contract {
  conditions: Condition[];
  inputErrors: InputError[];
  decimals?: { target: string; places?: number }[];
  model: Model;
}

/** Splits at the matches that no bracket encloses, keeping what the pattern captures. */
function splitOutsideBrackets(text: string, separator: RegExp): string[] {
  let depth = 0;
  const masked = [...text].map((letter) => {
    depth += "([".includes(letter) ? 1 : ")]".includes(letter) ? -1 : 0;
    return depth > 0 ? String.fromCharCode(0xe000 + letter.charCodeAt(0)) : letter;
  });
  const unmask = (part: string) =>
    part.replace(/[\ue000-\ue0ff]/g, (c) => String.fromCharCode(c.charCodeAt(0) - 0xe000));
  return masked
    .join("")
    .split(separator)
    .map(unmask)
    .map((part) => part.trim());
}

function comparisons(left: string, comparator: string, right: string): Condition[] {
  return splitOutsideBrackets(left, /,/).flatMap((a) =>
    splitOutsideBrackets(right, /,/).map(
      (b) => ({ left: a, comparator: comparator.slice(0, 2), right: b }) as Condition,
    ),
  );
}

function readCondition(text: string): Condition[] {
  const integer = /^Number\.isInteger\((.*)\)$/.exec(text);
  if (integer) return [{ left: integer[1], comparator: "integer", right: "0" }];
  const interval = /^(.*) in ([[(])(.*),(.*)([\])])$/.exec(text);
  if (interval) {
    const [, targets, opening, lo, hi, closing] = interval;
    return [
      ...comparisons(targets, opening === "[" ? ">=" : ">", lo),
      ...comparisons(targets, closing === "]" ? "<=" : "<", hi),
    ];
  }
  const chain = splitOutsideBrackets(text, /([<>]=?|[=!]==?)/);
  if (chain.length < 3) throw new Error(`The oracle cannot read the condition ${text}`);
  return chain.flatMap((part, index) => (index % 2 === 1 ? comparisons(chain[index - 1], part, chain[index + 1]) : []));
}

export function readContract(comments: string): Contract {
  const contract: Contract = { conditions: [], inputErrors: [], model: JAVASCRIPT };
  for (const [, tag, body] of comments.matchAll(
    /(?<=^[\s/*]*)@(pre|rp|ap|decimal|model) (.*?)\s*(?: -- .*|\*\/)?$/gm,
  )) {
    if (tag === "pre") {
      contract.conditions.push(...body.split("&&").flatMap((part) => readCondition(part.trim())));
    } else if (tag === "decimal") {
      const [, targets, places] = /^(.*?)(?: (\d+))?$/.exec(body)!;
      const inputs = splitOutsideBrackets(targets, /,/).filter((target) => !/^(return\b|\d)/.test(target));
      (contract.decimals ??= []).push(
        ...inputs.map((target) => ({ target, places: places ? Number(places) : undefined })),
      );
    } else if (tag === "model") {
      const [format, rounding = "nearest"] = body.split(" ");
      if (format !== "binary64" || rounding !== "nearest") contract.model = { format: FORMATS[format], rounding };
    } else if (body.includes("<=")) {
      const [targets, bound] = body.split("<=");
      const inputs = splitOutsideBrackets(targets, /,/).filter((target) => !/^return\b/.test(target));
      contract.inputErrors.push(...inputs.map((target) => ({ measure: tag as "rp" | "ap", target, bound })));
    }
  }
  return contract;
}

/** The value of a bound or a constant, such as `(x.length + 2) * u`. Throws where it names something unknown. */
export function evaluateBound(text: string, model: Model, names: Record<string, unknown> = {}): number {
  const code = text.replace(/(?<![\w.])(\d[\d._]*(?:e[-+]?\d+)?)u\b/g, "($1 * u)").replace(/\bthis\b/g, "$$this");
  const scope = { ...names, $this: names.this, u: 2 ** ((model.rounding === "nearest" ? 0 : 1) - model.format.digits) };
  // A row that does not exist has no elements, and nor has a number that stands where an array may.
  const guarded = code.replace(
    /\b[\w$.]+(\[\d+\])?\.length/g,
    (length) => `(${length.replace(/\.length$/, "?.length")} ?? 0)`,
  );
  // A power that overflows is still finite in the bound, so zero times it is zero.
  const finite = guarded.replace(/\b[\w$.]+ \*\* \d+/g, (power) => `Math.min(${power}, Number.MAX_VALUE)`);
  const [value, whereUndefined] = [guarded, finite].map(
    (each) => new Function("scope", `with (scope) return ${each};`),
  );
  const found = value(scope);
  return Number.isNaN(found) ? whereUndefined(scope) : found;
}
