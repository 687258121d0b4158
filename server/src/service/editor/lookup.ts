// What stands at a place in the text.
import type { NamedValue } from "../../frontend/named-value";
import type { Outline, OutlineAnnotation, OutlineFunction } from "../../frontend/outline";
import { MODULE } from "../../ir/program";
import { sameSpan, type Span, type Stretch, touches } from "../../text/span";
import type { Fact, FunctionAnalysis } from "../analysis";
import { isExact } from "./telling-bound";

/** Whether the character at `offset` is in `stretch`. */
export function covers(stretch: Stretch, offset: number): boolean {
  return stretch.start <= offset && offset < stretch.end;
}

export function textAt(text: string, { start, end }: Stretch): string {
  return text.slice(start, end);
}

/** `xs.length`, for each of `xs` and `xs[i].x` that `code` goes through as an array. */
export function lengthsIn(code: string, names: string[]): string[] {
  const uses = [/(?<![\w$.])([\w$.]+)(?:\[(?!\d+\])|\.(?:length|map|reduce|forEach)\b)/g, /\bof\s+([\w$.]+)/g];
  const arrays = new Set(uses.flatMap((use) => [...code.matchAll(use)].map((match) => match[1])));
  const roots = new Set(names.map((name) => name.split("[")[0]));
  return [...roots].filter((name) => arrays.has(name)).map((name) => `${name}.length`);
}

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return start;
}

export function narrowest<T extends { span: Stretch }>(items: readonly T[]): T | undefined {
  const width = ({ span }: T): number => span.end - span.start;
  return items.reduce<T | undefined>((best, item) => (best && width(best) <= width(item) ? best : item), undefined);
}

export function annotationAt(outline: Outline, offset: number): OutlineAnnotation | undefined {
  return outline.functions.flatMap((fn) => fn.annotations).find(({ span }) => touches(span, offset));
}

/** The innermost function around `offset`. The comments above a function count as its own, whatever they hold. */
export function functionAround(outline: Outline, text: string, offset: number): OutlineFunction | undefined {
  const owner = outline.functions.find((fn) => fn.annotations.some(({ span }) => touches(span, offset)));
  if (owner && owner.name !== MODULE) return owner;

  const code = codeAfterComments(outline, text, offset);
  const around = outline.functions.filter((fn) => fn.name !== MODULE && touches(fn.span, code));
  return narrowest(around) ?? outline.functions.find((fn) => fn.name === MODULE);
}

/** Where code next starts, if `offset` is in a comment; else `offset`. */
export function codeAfterComments(outline: Outline, text: string, offset: number): number {
  let next = offset;
  for (const comment of outline.comments) {
    if (comment.start > next) break;
    if (comment.end < next) continue;
    next = comment.end;
    while (/\s/.test(text.charAt(next))) next++;
  }
  return next;
}

/** The function with the annotations above it. */
export function extentOf(fn: FunctionAnalysis): Span {
  const written = [...fn.claims, ...fn.preconditions, ...fn.assumptions, ...fn.ignores];
  return { ...fn.span, start: written.reduce((start, { span }) => Math.min(start, span.start), fn.span.start) };
}

/**
 * `named` is the value that the word at `offset` stands for, if there is a word. With no annotation, a function that
 * never rounds answers only on operators and `Math`: its counters and indices are nobody's worry.
 */
export function factAt(fn: FunctionAnalysis, text: string, offset: number, named?: NamedValue): Fact | undefined {
  if (named) {
    if (!fn.annotated && !mayRound(fn) && !text.startsWith("Math.", named.start)) return undefined;
    const here = fn.facts.filter(({ span }) => sameSpan(span, named));
    return here.find(({ kind }) => kind !== "expression") ?? (named.isDeclared ? undefined : here[0]);
  }
  const around = fn.facts.filter(({ span }) => covers(span, offset));
  if (/[\p{ID_Continue}$]/u.test(text.charAt(offset))) return around.find(({ kind }) => kind === "annotation");
  const onOperator = around.find(({ operatorSpan }) => operatorSpan && covers(operatorSpan, offset));
  return onOperator ?? (fn.annotated ? narrowest(around) : undefined);
}

export function mayRound({ facts, usesFloats }: FunctionAnalysis): boolean {
  return usesFloats || facts.some((fact) => !fact.mayBeNoNumber && !isExact(fact));
}
