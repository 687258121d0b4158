// The numbers in a value, each with its path: `return`, `return.x`, `out[0]`.
import { NO_ALIAS } from "../../rules/assumptions";
import { NO_BOUND } from "../../rules/bound";
import type { Cause } from "../../rules/judgement";
import { isExact, joinCauses, lostNumber } from "../../rules/settle";
import type { Span } from "../../text/span";
import { unsupported } from "../context/context";
import { type Sighting, sighting } from "../context/findings";
import { disagreement, sharedPartings } from "../domain/condition";
import { constantIndex } from "../domain/indices";
import type { Input } from "../domain/input";
import { ELEMENTS, type Family, type Store } from "../domain/objects";
import { alternativesOf, opaque, type Reference, type Value } from "../domain/values";
import { split } from "../flow/branch";
import { unknownIndex } from "../heap/indices";
import { asNumber, judgementAt } from "../heap/input-numbers";
import { inputValue, mayBeAliased } from "../heap/inputs";
import { blend } from "../heap/joined";
import { writtenCells } from "../heap/store";
import { toNumber } from "./conversions";
import { anyElement, constantLength, lengthOf, readPart } from "./elements";
import type { Evaluator } from "./evaluator";

export interface Piece extends Sighting {
  readonly path: string;
  /** It stands for the parts of an input that are passed on untouched: claims cover it, but it is no result. */
  readonly isHidden?: boolean;
  /** One run may have no such number, so its term says nothing of its error. */
  readonly isSpoilt?: boolean;
}

/** One step into a value. It gives nothing for a value that has no such part. */
interface Step {
  readonly text: string;
  readonly isHidden?: boolean;
  /** The input that it is a step into. Steps with one text into different inputs reach different numbers. */
  readonly input?: Input;
  read(holder: Reference): Value | undefined;
}

const DEEPEST = 4;
const MOST_LISTED = 64;
const MOST_PIECES = 512;

export function numbersIn(cx: Evaluator, value: Value, path: string, span: Span): Piece[] {
  const routes = routesInto(cx, value, span, 0);
  const pieces = routes.slice(0, MOST_PIECES).flatMap((route) => follow(cx, value, route, path, span) ?? []);
  if (routes.length <= MOST_PIECES) return pieces;
  const rest = cx.terms.leaf(
    lostNumber(unsupported(cx, span, `a value with more than ${MOST_PIECES} separate numbers in it`).causes),
  );
  return [...pieces, { ...sighting(cx.state, rest), path, isHidden: true }];
}

/** The numbers that the function has written into its inputs. */
export function writtenNumbers(cx: Evaluator, span: Span): Piece[] {
  return cx.heap.inputs.roots.flatMap((root) => {
    const holder = root.family.reference();
    const routes = writtenSteps(cx, root).flatMap((step) => routesThrough(cx, holder, step, span, 0));
    return routes.slice(0, MOST_PIECES).flatMap((route) => follow(cx, holder, route, root.path(), span) ?? []);
  });
}

function isNumberLike(cx: Evaluator, value: Value): boolean {
  if (value.kind === "opaque") return true;
  const input = value.kind === "reference" ? value.family.input : undefined;
  return asNumber(cx, cx.state, value) !== undefined && (!input || !mayHaveParts(input) || input.usedAsNumber);
}

/** An input of no declared type may be an object that only unknown code has written into. */
function mayHaveParts({ children, family, shape, usedAsNumber }: Input): boolean {
  return children.size > 0 || (family.escaped !== undefined && shape.kind === "undeclared" && !usedAsNumber);
}

function routesInto(cx: Evaluator, value: Value, span: Span, depth: number): Step[][] {
  cx.budget.spend();
  const alternatives = alternativesOf(value);
  const routes = new Map<string, Step[]>(alternatives.some((each) => isNumberLike(cx, each)) ? [["", []]] : []);
  for (const holder of alternatives) {
    if (holder.kind !== "reference") continue;
    for (const route of stepsInto(cx, holder, span, depth).flatMap((step) =>
      routesThrough(cx, holder, step, span, depth),
    )) {
      const parts = route.map(({ text, isHidden, input }) => [text, isHidden, input?.path(), input?.family.age]);
      routes.set(JSON.stringify(parts), route);
    }
  }
  return [...routes.values()];
}

function routesThrough(cx: Evaluator, holder: Reference, step: Step, span: Span, depth: number): Step[][] {
  const found = cx.paths.aside(() => {
    const part = step.read(holder);
    return part && routesInto(cx, part, span, depth + 1);
  });
  return (found ?? []).map((rest) => [step, ...rest]);
}

function stepsInto(cx: Evaluator, holder: Reference, span: Span, depth: number): Step[] {
  const { family } = holder;
  const { input } = family;
  if (
    input &&
    !mayHaveParts(input) &&
    input.shape.kind !== "array" &&
    input.shape.kind !== "object" &&
    asNumber(cx, cx.state, holder)
  )
    return [];
  const lost =
    family.escaped ??
    (hasFields(family) ? family.renamed : undefined) ??
    (family.unknownContents?.kind === "opaque" ? family.unknownContents.causes : undefined) ??
    (depth >= DEEPEST ? unsupported(cx, span, "objects that are nested this deeply").causes : undefined);
  if (lost) return [{ text: "", isHidden: depth >= DEEPEST, read: () => opaque(lost) }];
  if (input) return [...writtenSteps(cx, input), untouchedStep(cx, input)];
  const fields = [...family.stores.keys()]
    .filter((part) => typeof part === "string")
    .filter((name) => name !== "length" || family.kind !== "array");
  const fieldStep = (name: string): Step => ({
    text: `.${name}`,
    read: (own) =>
      own.family.kind !== "array" && (own.family.input || own.family.stores.has(name))
        ? readPart(cx, own.family, name, own.indices)
        : undefined,
  });
  const length = family.kind === "array" ? constantLength(cx, holder) : undefined;
  if (length !== undefined && length <= MOST_LISTED) return Array.from({ length }, (_, at) => itemStep(cx, at));
  return [
    ...fields.map(fieldStep),
    ...(family.kind === "array" || family.stores.has(ELEMENTS) ? [elementsStep(cx, span)] : []),
  ];
}

function hasFields({ stores }: Family): boolean {
  return [...stores.keys()].some((part) => part !== ELEMENTS && part !== "length");
}

function itemStep(cx: Evaluator, at: number): Step {
  return {
    text: `[${at}]`,
    read: (own) =>
      own.family.kind === "object" || at >= (constantLength(cx, own) ?? Infinity)
        ? undefined
        : readPart(cx, own.family, ELEMENTS, [...own.indices, constantIndex(at)]),
  };
}

function elementsStep(cx: Evaluator, span: Span): Step {
  const read = (own: Reference): Value => {
    const length = own.family.kind === "object" ? undefined : cx.state.judge(lengthOf(cx, own, span));
    if (length && !isExact(length)) return opaque(length.causes);
    cx.state.rests |= length?.ap.assumes ?? 0;
    return anyElement(cx, own);
  };
  return { text: "[i]", read };
}

function writtenSteps(cx: Evaluator, top: Input): Step[] {
  const prefix = top.path().length;
  const stepsOf = (store: Store): Step[] => {
    const { family } = store;
    const input = family.input!.child(store.part);
    const cells = input.isLength ? [] : writtenCells(cx.state, store);
    const areListed =
      cells.length <= MOST_LISTED && cells.every((cell) => cell.indices.every((index) => index.constant !== undefined));
    const groups = areListed ? cells.map((cell) => [cell]) : [cells];
    return groups.map((group) => ({
      text:
        input
          .path(areListed ? group[0].indices : [])
          .replace(top.path(areListed ? group[0].indices.slice(0, top.dimensions) : []), "") ||
        input.path().slice(prefix),
      input: top,
      read: (own): Value | undefined => {
        // The holder may be another input, or another member than the one that was written.
        const holder =
          own.family === top.family
            ? family
            : family === top.family && own.family.input && areListed
              ? own.family
              : undefined;
        if (!holder || holder.escaped) return holder && opaque(holder.escaped!);
        if (areListed)
          return readPart(cx, holder, store.part, [...own.indices, ...group[0].indices.slice(top.dimensions)]);
        cx.state.rests |= mayBeAliased(cx.heap, store, group[0].indices) ? NO_ALIAS : 0;
        const values = group.map((cell) => cx.state.read(cell)!);
        // A path with an open index stands for the numbers that were not written too.
        const anywhere = group[0].indices.map(() => unknownIndex(cx));
        const holdsNumbers = values.some((value) => alternativesOf(value).some((each) => isNumberLike(cx, each)));
        const unwritten = inputValue(cx, input, anywhere);
        const holdsObjects = input.family.kind !== "undeclared" || input.children.size > 0;
        const passed = holdsNumbers ? asNumber(cx, cx.state, unwritten) : holdsObjects ? unwritten : undefined;
        return blend(cx, cx.state, passed ? [...values, passed] : values);
      },
    }));
  };
  return top.descendants().flatMap(({ family }) => [...family.stores.values()].flatMap(stepsOf));
}

function untouchedStep(cx: Evaluator, input: Input): Step {
  const read = (own: Reference): Value | undefined => {
    const escaped = input.descendants().find(({ family }) => family.escaped)?.family.escaped;
    const judgement = own.family === input.family ? judgementAt(cx, input, own.indices, true) : undefined;
    if (!judgement || escaped) return judgement && opaque(escaped!);
    const isResized = input.family.kind !== "object" && input.family.stores.get("length")?.cells.size;
    const length = isResized ? cx.state.judge(lengthOf(cx, own, cx.fn.nameSpan)) : undefined;
    if (length && !isExact(length)) return opaque(length.causes);
    const isAliased =
      cx.heap.unknownCalls > 0 || [...cx.heap.inputs.written.keys()].some(({ family }) => family !== input.family);
    return cx.terms.leaf({ ...judgement, rests: judgement.rests | (isAliased ? NO_ALIAS : 0) });
  };
  return {
    text: input.shape.kind === "array" || input.children.has(ELEMENTS) ? "[i]" : "",
    isHidden: true,
    input,
    read,
  };
}

function follow(cx: Evaluator, start: Value, route: readonly Step[], path: string, span: Span): Piece | undefined {
  const walk = (value: Value | undefined, at: number): Value => {
    if (!value) return cx.paths.abandon();
    if (
      at === route.length &&
      value.kind === "choice" &&
      value.number &&
      alternativesOf(value).every((each) => isNumberLike(cx, each))
    )
      return toNumber(cx, value, span);
    return split(cx, value, (each) => {
      if (each.kind === "opaque") return toNumber(cx, each, span);
      if (at === route.length) return isNumberLike(cx, each) ? toNumber(cx, each, span) : cx.paths.abandon();
      return each.kind === "reference" ? walk(route[at].read(each), at + 1) : cx.paths.abandon();
    });
  };
  return cx.paths.aside(() => {
    const entry = cx.state;
    const term = toNumber(cx, walk(start, 0), span);
    const piece = {
      ...sighting(cx.state, term),
      path: pathOf(path, route),
      isHidden: route.some((step) => step.isHidden),
    };
    const causes = disagreement(sharedPartings(cx.state.pathFrom(entry).partings, cx.state.partings));
    return causes ? spoilt(piece, causes) : piece;
  });
}

function pathOf(start: string, route: readonly Step[]): string {
  let indices = 0;
  return (
    start + route.map(({ text }) => text.replace(/\[[ijk]\]/g, () => `[${"ijk"[Math.min(indices++, 2)]}]`)).join("")
  );
}

/** For a number that only one of the runs may have. */
export function spoilt(piece: Piece, causes: readonly Cause[]): Piece {
  const { judgement } = piece;
  return {
    ...piece,
    isSpoilt: true,
    judgement: { ...judgement, rp: NO_BOUND, ap: NO_BOUND, causes: joinCauses(causes, judgement.causes) },
  };
}
