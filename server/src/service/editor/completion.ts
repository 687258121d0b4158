// What can come next in an annotation. It reads the line as typed, which seldom parses yet.
import type { Outline } from "../../frontend/outline";
import type { FunctionAnalysis } from "../analysis";
import { MAX_COMPLETION_LINE } from "../tuning";
import type { Piece } from "./fix";
import { functionAround, lengthsIn, lineStart, MODULE, textAt } from "./lookup";
import {
  FORMAT_HELP,
  IGNORABLE_HELP,
  INFERRED_HELP,
  INTEGER_HELP,
  NAME_HELP,
  RANGE_HELP,
  RANGE_TEMPLATE,
  RETURN_HELP,
  ROUNDING_HELP,
  ROUNDOFF_HELP,
  SIZE_HELP,
  TAGS,
} from "./vocabulary";

export interface Suggestion {
  label: string;
  kind: "tag" | "keyword" | "variable" | "bound";
  /** What to write, where that is more than the label. */
  pieces?: Piece[];
  /** A few words of plain text, to stand beside the label. */
  summary: string;
  help: string;
}

interface Completion {
  /** The suggestions take the place of the text from here to the cursor. */
  start: number;
  suggestions: Suggestion[];
}

export interface CompletionContext {
  text: string;
  outline(): Outline | undefined;
  analysisAt(offset: number): FunctionAnalysis | undefined;
}

const TAG_BEGUN = /(?:^|\/\/|\*)\s*(@[a-z]*|olver-?[a-z]*)$/i;
const ANNOTATION_BEGUN = /(?:^|[\s/*])(?:@(rp|ap|backward|pre|assume|model)|olver-(ignore))\s((?:(?!\s--\s|@).)*)$/i;
const WORD_BEGUN = /[\p{ID_Continue}$#.]*$/u;

export function completionAt(context: CompletionContext, offset: number): Completion | undefined {
  const { text } = context;
  const line = text.slice(Math.max(lineStart(text, offset), offset - MAX_COMPLETION_LINE), offset);
  const tagBegun = TAG_BEGUN.exec(line);
  const begun = ANNOTATION_BEGUN.exec(line);
  const outline = tagBegun || begun ? context.outline() : undefined;
  if (!outline || !inComment(outline, text, offset)) return undefined;
  if (!begun) return { start: offset - tagBegun![1].length, suggestions: tagSuggestions() };

  const tag = (begun[1] ?? begun[2]).toLowerCase();
  const body = begun[3];
  if (tag === "model" || tag === "ignore") {
    const word = /[\w-]*$/.exec(body)![0];
    const first = body.trimStart() === word;
    const words = tag === "ignore" ? IGNORABLE_HELP : first ? FORMAT_HELP : ROUNDING_HELP;
    return { start: offset - word.length, suggestions: keywords(words) };
  }
  const word = WORD_BEGUN.exec(body)![0];
  if (/^[\d.]/.test(word)) return undefined;
  const before = body.slice(0, body.length - word.length);
  return { start: offset - word.length, suggestions: operandSuggestions(context, outline, offset, tag, before) };
}

function inComment(outline: Outline, text: string, offset: number): boolean {
  return outline.comments.some(
    ({ start, end }) => start < offset && (offset < end || (offset === end && text[start + 1] === "/")),
  );
}

function tagSuggestions(): Suggestion[] {
  return Object.values(TAGS).map(({ word, summary, help, template }) => ({
    label: word,
    kind: "tag",
    pieces: [`${word} `, ...template],
    summary,
    help,
  }));
}

function keywords(help: Partial<Record<string, string>>): Suggestion[] {
  return Object.entries(help).map(([label, text]) => keyword(label, text!));
}

/** Its summary is the opening words of its help. */
function keyword(label: string, help: string, pieces?: Piece[]): Suggestion {
  const [opening] = help.replace(/\*\*|`/g, "").split(/[:,.](?: |$)/);
  return {
    label,
    kind: "keyword",
    summary: opening.replace(/^(?:The |An? )?(.)/, (_, first: string) => first.toLowerCase()),
    help,
    pieces,
  };
}

function operandSuggestions(
  context: CompletionContext,
  outline: Outline,
  offset: number,
  tag: string,
  before: string,
): Suggestion[] {
  const syntax = functionAround(outline, context.text, offset);
  if (!syntax) return [];
  const fn = context.analysisAt(syntax.name === MODULE ? offset : syntax.nameSpan.start);
  const inBody = offset > syntax.span.start || syntax.name === MODULE;
  const parameters = [...syntax.parameters.map(({ name }) => name), ...(fn?.inputs ?? [])];
  const locals =
    inBody && tag !== "pre"
      ? syntax.variables.map(({ name }) => name).filter((name) => !parameters.includes(name))
      : [];
  const measure = tag === "assume" ? /^\s*(rp|ap)\s/.exec(before)?.[1] : tag === "pre" ? undefined : tag;
  const names = [...variables(parameters, NAME_HELP.input), ...variables(locals, NAME_HELP.variable)];
  const arrays = lengthsIn(textAt(context.text, syntax.span), [...parameters, ...locals]);
  const lengths = variables(arrays, NAME_HELP.length);

  if (measure && /<=|≤/.test(before)) {
    const [targets, begun] = before.split(/<=|≤/).map((part) => part.trim());
    const result = begun === "" ? fn?.results.find(({ target }) => target === targets) : undefined;
    const bound = measure === "rp" ? result?.rp : result?.ap;
    const sizes = Object.entries(measure === "ap" ? SIZE_HELP : {}).map(([label, help]) =>
      keyword(label, help, [`${label}(`, { blank: label === "Math.abs" ? "x" : "Math.abs(xs[i])" }, ")"]),
    );
    return [
      ...(bound ? [{ ...keyword(bound.text, INFERRED_HELP), kind: "bound" as const }] : []),
      keyword("u", ROUNDOFF_HELP),
      ...lengths,
      ...names,
      ...sizes,
    ];
  }
  const parts = fn?.results.map(({ target }) => target).filter((target) => /^return(?!.*\[[a-z]\])./.test(target));
  const results = [keyword("return", RETURN_HELP), ...variables(parts ?? [], NAME_HELP.part)];
  if (measure === "backward") return names;
  if (measure) return [...results, ...names];
  return [
    ...names,
    ...lengths,
    ...(tag === "assume" && before.trim() === "" ? keywords({ rp: TAGS.rp.help, ap: TAGS.ap.help }) : []),
    keyword("in", RANGE_HELP, RANGE_TEMPLATE),
    keyword("Number.isInteger", INTEGER_HELP, ["Number.isInteger(", { blank: "n" }, ")"]),
  ];
}

function variables(names: string[], help: string): Suggestion[] {
  return [...new Set(names)].map((label) => ({ ...keyword(label, help), kind: "variable" }));
}
