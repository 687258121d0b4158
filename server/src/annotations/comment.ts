// Finds the annotations in a comment.
import type { Span } from "../text/span";
import { readContent } from "./content";
import { mentionsAnnotation, TAG } from "./mentions";
import { nearMiss } from "./mistakes";
import type { Annotation, Content, Tag } from "./syntax";
import { Tokens } from "./tokens";

const LINE = /[^\r\n\u2028\u2029]+/g;
const MARGIN = /^[\s*/!]*/;
const TAGS = new RegExp(TAG, "gi");
const SPELT_TAGS: Tag[] = ["rp", "ap", "decimal", "pre", "assume", "model"];
const OTHER_TAG = /@(?!(?:rp|ap|pre|param|returns?)\b)/;
/** Prose, or the next tag of any tool. */
const END_OF_BODY = /\s(?:(--|—)(?=\s|$)|@[a-z]|olver-ignore\b)/i;
/** Commented-out code and quoted examples are not annotations. */
const QUOTING = /\/\/|\/\*|[`"]/;

/** `comment` includes its delimiters. */
export function annotationsIn(source: string, comment: Span): Annotation[] {
  const found: Annotation[] = [];
  if (mentionsAnnotation(source.slice(comment.start + 2, comment.end)))
    for (const line of linesOf(source, comment)) readLine(source, line, found);
  return found;
}

/** The lines that would be annotations but for a slip in the tag, each as a malformed one. */
export function misspeltIn(source: string, comment: Span): Annotation[] {
  if (!OTHER_TAG.test(source.slice(comment.start, comment.end))) return [];
  return linesOf(source, comment).flatMap((line) => {
    const text = source.slice(line.start, line.end);
    const margin = MARGIN.exec(text)![0].length;
    const [typed, word] = /^@([a-z]+)(?=[\s(:])/i.exec(text.slice(margin)) ?? [];
    if (!typed || mentionsAnnotation(typed)) return [];
    const span = { ...line, start: line.start + margin, end: line.start + margin + typed.length };
    const readings = SPELT_TAGS.filter((tag) => nearMiss(word, [tag])).map(
      (tag) => new LazyAnnotation(source, tag, { ...span, end: line.end }, span.end),
    );
    const meant = readings.find(
      ({ tag, content, body }) =>
        content.kind !== "malformed" &&
        (content.kind !== "error" || (tag === "decimal" ? /\s\d+$/ : /<=|≤|\du\b/).test(body)),
    );
    if (!meant) return [];
    const { tag, body, prose, content } = meant;
    const message = `There is no annotation \`${typed}\`. Did you mean \`@${tag}\`?`;
    const mistake = { span, message, replacement: `@${tag}` };
    const targets = content.kind === "error" ? content.targets : [];
    return [{ tag, span: meant.span, body, prose, content: { kind: "malformed", mistake, targets } }];
  });
}

function linesOf(source: string, comment: Span): Span[] {
  const start = comment.start + 2;
  if (source[comment.start + 1] !== "*") return [{ file: comment.file, start, end: comment.end }];
  const text = source.slice(start, comment.end);
  const inside = text.endsWith("*/") ? text.slice(0, -2) : text;
  return [...inside.matchAll(LINE)].map(({ index, 0: line }) => ({
    file: comment.file,
    start: start + index,
    end: start + index + line.length,
  }));
}

function readLine(source: string, line: Span, found: Annotation[]): void {
  const text = source.slice(line.start, line.end);
  let read = MARGIN.exec(text)![0].length;
  if (QUOTING.test(text.slice(0, read))) return;
  let inProse = false;
  for (let match; (match = nextTag(text, read));) {
    const before = text.slice(read, match.index);
    if (QUOTING.test(before)) break;
    inProse ||= before.trim() !== "";
    const tag = (match[1]?.toLowerCase() ?? "ignore") as Tag;
    const rest = { file: line.file, start: line.start + match.index, end: line.end };
    const annotation = new LazyAnnotation(source, tag, rest, rest.start + match[0].length);
    read = annotation.span.end - line.start;
    // "@backward compatible" is prose.
    if (tag === "backward" && !standsOutFromProse(annotation)) continue;
    if (!inProse || (/\s$/.test(before) && standsOutFromProse(annotation))) found.push(annotation);
    if (annotation.prose) break;
  }
}

function nextTag(text: string, from: number): RegExpExecArray | null {
  TAGS.lastIndex = from;
  return TAGS.exec(text);
}

/** Its content is parsed when first asked for: after an edit, most functions' analyses come from a cache. */
class LazyAnnotation implements Annotation {
  readonly span: Span;
  readonly body: string;
  readonly prose: string;
  private read?: Content;

  /** Reaches from the tag, at the start of `rest`, to prose, another tag or the end of the line. */
  constructor(
    private readonly source: string,
    readonly tag: Tag,
    rest: Span,
    private readonly bodyStart: number,
  ) {
    const following = source.slice(bodyStart, rest.end);
    const stop = END_OF_BODY.exec(following);
    const body = following.slice(0, stop?.index).trimEnd();
    this.span = { file: rest.file, start: rest.start, end: bodyStart + body.length };
    this.body = body.trimStart();
    this.prose = stop?.[1] ? following.slice(stop.index + stop[0].length).trim() : "";
  }

  get content(): Content {
    return (this.read ??= readContent(this.tag, new Tokens(this.source, this.span, this.bodyStart)));
  }
}

/** In the middle of a sentence, a tag may only be spoken of: "see the @rp above". */
function standsOutFromProse({ tag, body, content }: Annotation): boolean {
  if (tag === "ignore") return false;
  if (tag === "backward")
    return /(<=|≤).*\b\d*u\b/.test(body) || (content.kind !== "malformed" && /<=|≤|\d+u\b/.test(body));
  if (tag === "decimal") return content.kind !== "malformed" && /\d$/.test(body);
  if (tag !== "rp" && tag !== "ap") return content.kind !== "malformed";
  return /<=|≤/.test(body) || (content.kind !== "malformed" && /\d|\bu\b/.test(body));
}

/**
 * Other tools have a `@pre`, an `@assume`, a `@model` and a `@decimal` too. Where nothing in a file is clearly Olver's, the ones that
 * do not parse are theirs.
 */
export function isClearlyOurs({ tag, content }: Annotation): boolean {
  return tag === "rp" || tag === "ap" || tag === "backward" || tag === "ignore" || content.kind !== "malformed";
}
