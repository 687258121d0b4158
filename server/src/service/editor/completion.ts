// What can come next in an annotation. It reads the line as typed, which seldom parses yet.
import type { Tag } from "../../annotations/syntax";
import { TYPE_TAGS } from "../../frontend/contracts/placement";
import type { Outline } from "../../frontend/outline";
import type { TypeOutline } from "../../frontend/type-outline";
import { MODULE } from "../../ir/program";
import type { FunctionAnalysis, Result } from "../analysis";
import { MAX_COMPLETION_LINE } from "../tuning";
import type { Piece } from "./fix";
import { functionAround, lengthsIn, lineStart, textAt } from "./lookup";
import {
  ASSUMABLE_HELP,
  FORMAT_HELP,
  IGNORABLE_HELP,
  INFERRED_HELP,
  INTEGER_HELP,
  NAME_HELP,
  PLACES_HELP,
  RANGE_HELP,
  RANGE_TEMPLATE,
  RETURN_HELP,
  ROUNDING_HELP,
  ROUNDOFF_HELP,
  SIZE_HELP,
  tagHelp,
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

interface CompletionContext {
  text: string;
  outline(): Outline | undefined;
  typeAt(offset: number): TypeOutline | undefined;
  analysisAt(offset: number): FunctionAnalysis | undefined;
}

const TAG_BEGUN = /(?:^|\/\/|\*)\s*(@[a-z]*|olver-?[a-z]*)$/i;
const ANNOTATION_BEGUN =
  /(?:^|[\s/*])(?:@(rp|ap|backward|decimal|pre|assume|model)|olver-(ignore))\s((?:(?!\s--\s|@).)*)$/i;
const WORD_BEGUN = /[\p{ID_Continue}$#.]*$/u;

export function completionAt(context: CompletionContext, offset: number): Completion | undefined {
  const { text } = context;
  const line = text.slice(Math.max(lineStart(text, offset), offset - MAX_COMPLETION_LINE), offset);
  const tagBegun = TAG_BEGUN.exec(line);
  const begun = ANNOTATION_BEGUN.exec(line);
  const outline = tagBegun || begun ? context.outline() : undefined;
  if (!outline || !inComment(outline, text, offset)) return undefined;
  const type = context.typeAt(offset);
  if (!begun) {
    const suggestions = type
      ? tagsOnType(type)
      : tagsOnCode(functionAround(outline, text, offset)?.parameters[0]?.name);
    return { start: offset - tagBegun![1].length, suggestions };
  }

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
  const names = type ? namesOnType(type) : namesInCode(context, outline, offset, tag);
  return { start: offset - word.length, suggestions: names ? operandSuggestions(names, tag, before) : [] };
}

function inComment(outline: Outline, text: string, offset: number): boolean {
  return outline.comments.some(
    ({ start, end }) => start < offset && (offset < end || (offset === end && text[start + 1] === "/")),
  );
}

function tagsOnCode(input = "x"): Suggestion[] {
  return (Object.keys(TAGS) as Tag[]).map((tag) => {
    const { about } = TAGS[tag];
    return tagSuggestion(tag, about ? [{ blank: about === "input" ? input : "return" }] : [], tagHelp(tag));
  });
}

/** There is only one number to speak of, so its name is no blank. */
function tagsOnType(type: TypeOutline): Suggestion[] {
  return TYPE_TAGS.map((tag) => tagSuggestion(tag, [ownNameOf(type)], TAGS[tag].help));
}

function ownNameOf({ kind, name }: TypeOutline): string {
  return kind === "field" && /^[\p{ID_Start}_$#][\p{ID_Continue}$]*$/u.test(name) ? name : "value";
}

function tagSuggestion(tag: Tag, subject: Piece[], help: string): Suggestion {
  const { word, summary, template } = TAGS[tag];
  return { label: word, kind: "tag", pieces: [`${word} `, ...subject, ...template], summary, help };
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

/** What an annotation may name where it stands. */
interface Names {
  values: Suggestion[];
  lengths: Suggestion[];
  /** Absent on a type. */
  results?: Result[];
}

function namesOnType(type: TypeOutline): Names {
  const own = ownNameOf(type);
  const others = type.fields.filter((name) => name !== own);
  return { values: [...variables([own], NAME_HELP.value), ...variables(others, NAME_HELP.field)], lengths: [] };
}

function namesInCode(context: CompletionContext, outline: Outline, offset: number, tag: string): Names | undefined {
  const syntax = functionAround(outline, context.text, offset);
  if (!syntax) return undefined;
  const fn = context.analysisAt(syntax.name === MODULE ? offset : syntax.nameSpan.start);
  const inBody = offset > syntax.span.start || syntax.name === MODULE;
  const parameters = [...syntax.parameters.map(({ name }) => name), ...(fn?.inputs ?? [])];
  const declared = inBody && tag !== "pre" ? syntax.variables.map(({ name }) => name) : [];
  const locals = declared.filter((name) => !parameters.includes(name));
  const arrays = lengthsIn(textAt(context.text, syntax.span), [...parameters, ...locals]);
  return {
    values: [...variables(parameters, NAME_HELP.input), ...variables(locals, NAME_HELP.variable)],
    lengths: variables(arrays, NAME_HELP.length),
    results: fn?.results ?? [],
  };
}

/** `before` is what stands between the tag and the word being typed. */
function operandSuggestions(names: Names, tag: string, before: string): Suggestion[] {
  const { values, lengths, results } = names;
  const assumed = tag === "assume" ? /^\s*(rp|ap|decimal)\s/.exec(before) : null;
  const measure = tag === "pre" || tag === "assume" ? assumed?.[1] : tag;
  const written = before.slice(assumed?.[0].length ?? 0).trim();
  if (!measure) {
    return [
      ...values,
      ...lengths,
      ...(tag === "assume" && written === "" ? keywords(ASSUMABLE_HELP) : []),
      keyword("in", RANGE_HELP, RANGE_TEMPLATE),
      keyword("Number.isInteger", INTEGER_HELP, ["Number.isInteger(", { blank: "n" }, ")"]),
    ];
  }
  if (measure === "decimal" && /[^,]$/.test(written)) return /(?:^|\s)\d+$/.test(written) ? [] : keywords(PLACES_HELP);
  if (/<=|≤/.test(written)) return boundSuggestions(names, measure, written);
  if (measure === "backward" || !results) return values;
  const parts = results.map(({ target }) => target).filter((target) => /^return(?!.*\[[a-z]\])./.test(target));
  return [keyword("return", RETURN_HELP), ...variables(parts, NAME_HELP.part), ...values];
}

function boundSuggestions({ values, lengths, results }: Names, measure: string, written: string): Suggestion[] {
  const [targets, begun] = written.split(/<=|≤/).map((part) => part.trim());
  const result = begun === "" ? results?.find(({ target }) => target === targets) : undefined;
  const bound = measure === "rp" ? result?.rp : result?.ap;
  const sizes = Object.entries(measure === "ap" ? SIZE_HELP : {}).map(([label, help]) =>
    keyword(label, help, [`${label}(`, { blank: label === "Math.abs" ? "x" : "Math.abs(xs[i])" }, ")"]),
  );
  return [
    ...(bound ? [{ ...keyword(bound.text, INFERRED_HELP), kind: "bound" as const }] : []),
    keyword("u", ROUNDOFF_HELP),
    ...lengths,
    ...values,
    ...sizes,
  ];
}

function variables(names: string[], help: string): Suggestion[] {
  return [...new Set(names)].map((label) => ({ ...keyword(label, help), kind: "variable" }));
}
