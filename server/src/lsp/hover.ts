import { setTimeout as delay } from "node:timers/promises";
import type { Hover, HoverParams } from "vscode-languageserver";
import { mentionsAnnotation } from "../annotations/mentions";
import type { OutlineAnnotation } from "../frontend/outline";
import { MODULE } from "../ir/program";
import type { Diagnostic, Fact, FunctionAnalysis } from "../service/analysis";
import { annotationAt, covers, factAt, mayRound } from "../service/editor/lookup";
import { helpAt, helpOnTypeAt } from "../service/editor/vocabulary";
import type { Stretch } from "../text/span";
import {
  describeClaim,
  describeInherited,
  describeResults,
  describeTypeContract,
  describeValue,
  type Reader,
} from "./hover-text";
import { markup } from "./markup";
import { rangeOf } from "./places";
import type { Request } from "./request";
import { HOVER_PATIENCE_MS } from "./tuning";

const OPERATOR = /[-+*/%]/;

interface Answer {
  span: Stretch;
  paragraphs: (string | undefined)[];
}

export async function hover(request: Request, { position }: HoverParams): Promise<Hover | null> {
  const { session, document, text, places } = request;
  if (document.excluded) return null;
  const offset = document.content.offsetAt(position);
  const isAnnotated = mentionsAnnotation(text);
  const onType = isAnnotated ? onTypeContract(request, offset) : undefined;
  if (onType) return hoverOf(request, onType);
  const named = session.foreground.namedValueAt(document.path, offset);
  if (!named && !isAnnotated && !OPERATOR.test(text.charAt(offset))) return null;

  const fn = await bestFunctionAt(request, offset);
  const fact = fn && factAt(fn, text, offset, named);
  const isNumber = !fact?.mayBeNoNumber || (!request.stale() && session.foreground.namesANumber(document.path, offset));
  request.checkDisk();
  if (request.stale()) return null;

  const reader = { places, alreadyShown: diagnosticsInHover(request, offset) };
  const outline = isAnnotated ? request.outline() : undefined;
  const annotation = outline && annotationAt(outline, offset);
  const answer =
    annotation && covers(annotation.span, offset)
      ? onAnnotation(request, reader, annotation, offset, fn, fact)
      : fn && onCode(reader, offset, fn, isNumber ? fact : undefined);
  return answer ? hoverOf(request, answer) : null;
}

function hoverOf({ document, abilities }: Request, { span, paragraphs }: Answer): Hover | null {
  const markdown = paragraphs.filter(Boolean).join("\n\n");
  return markdown
    ? { range: rangeOf(document.content, span), contents: markup(abilities.hoverFormat, markdown) }
    : null;
}

function onTypeContract(request: Request, offset: number): Answer | undefined {
  const type = request.typeAt(offset);
  const annotation = type?.annotations.find(({ span }) => covers(span, offset));
  if (!type || !annotation) return undefined;
  return {
    span: annotation.span,
    paragraphs: [describeTypeContract(type), helpOnTypeAt(request.text, annotation, offset)],
  };
}

function onCode(reader: Reader, offset: number, fn: FunctionAnalysis, fact: Fact | undefined): Answer | undefined {
  const isOnName = fn.name !== MODULE && covers(fn.nameSpan, offset) && (fn.annotated || mayRound(fn));
  const span = fact?.span ?? (isOnName ? fn.nameSpan : undefined);
  const value = fact ? describeValue(fn, fact, reader) : isOnName ? describeResults(fn, reader) : undefined;
  return span && { span, paragraphs: [value, describeInherited(fn, offset)] };
}

function onAnnotation(
  request: Request,
  reader: Reader,
  annotation: OutlineAnnotation,
  offset: number,
  fn: FunctionAnalysis | undefined,
  fact: Fact | undefined,
): Answer {
  const settled = request.settledFunctionAt(offset);
  const claims = (settled ?? fn)?.claims.filter(({ span }) => covers(span, offset)) ?? [];
  const failed = settled ? claims.filter(({ verdict }) => verdict !== "proved") : [];
  // A failed claim's diagnostic has its verdict, the counterexample, the best bound and the cause.
  const isReported = reader.alreadyShown.some(({ code }) => code === "refuted" || code === "unproved");
  const told = claims.filter((claim) => !isReported || claim.verdict === "proved");
  const isValueNews = fn && fact?.kind === "annotation" && !isReported && failed.length === 0;
  return {
    span: annotation.span,
    paragraphs: [
      helpAt(request.text, annotation, offset, claims.length > 0),
      ...told.map((claim) => describeClaim(claim, settled !== undefined)),
      isValueNews ? describeValue(fn, fact, reader) : undefined,
    ],
  };
}

/** Those that the editor puts above this hover by itself. */
function diagnosticsInHover({ abilities, round }: Request, offset: number): Diagnostic[] {
  return abilities.diagnosticsInHover
    ? (round.shown?.diagnostics.filter(({ span }) => covers(span, offset)) ?? [])
    : [];
}

/** Refined if that can be had in a moment. A hover never waits in line behind other refinement. */
async function bestFunctionAt(request: Request, offset: number): Promise<FunctionAnalysis | undefined> {
  const { session, document, round } = request;
  const mayRefine = session.background.idle && round.settled;
  const refined =
    mayRefine &&
    (await Promise.race([
      session.background.call(request.stale, "functionAt", document.path, offset, round.fullWithFacts),
      delay(HOVER_PATIENCE_MS, undefined, { ref: false }),
    ]));
  return refined || (request.stale() ? undefined : request.quickFunctionAt(offset));
}
