// The numbers in a value, each with its path: `return`, `return.x`, `out[0]`.
import { NO_ALIAS } from "../../rules/assumptions";
import { NO_BOUND } from "../../rules/bound";
import type { Cause } from "../../rules/judgement";
import { isExact, joinCauses, lostNumber } from "../../rules/settle";
import type { Span } from "../../text/span";
import { toNumber } from "./conversions";
import { disagreement, sharedPartings } from "../domain/condition";
import { split } from "../flow/branch";
import type { Machine } from "../context/context";
import { anyElement, constantLength, lengthOf, readPart } from "./elements";
import { ELEMENTS, type Family, type Store } from "../domain/objects";
import { constantIndex, unknownIndex } from "../heap/indices";
import { asNumber, judgementAt } from "../heap/input-numbers";
import type { Input } from "../heap/inputs";
import { blend } from "../heap/joined";
import { writtenCells } from "../heap/store";
import { sighting, type Sighting } from "../context/findings";
import { alternativesOf, opaque, type Reference, type Value } from "../domain/values";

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

export function numbersIn(m: Machine, value: Value, path: string, span: Span): Piece[] {
  const routes = routesInto(m, value, span, 0);
  const pieces = routes.slice(0, MOST_PIECES).flatMap((route) => follow(m, value, route, path, span) ?? []);
  if (routes.length <= MOST_PIECES) return pieces;
  const rest = m.terms.leaf(
    lostNumber(m.unsupported(span, `a value with more than ${MOST_PIECES} separate numbers in it`).causes),
  );
  return [...pieces, { ...sighting(m.state, rest), path, isHidden: true }];
}

/** The numbers that the function has written into its inputs. */
export function writtenNumbers(m: Machine, span: Span): Piece[] {
  return m.inputs.roots.flatMap((root) => {
    const holder = root.family.reference();
    const routes = writtenSteps(m, root).flatMap((step) => routesThrough(m, holder, step, span, 0));
    return routes.slice(0, MOST_PIECES).flatMap((route) => follow(m, holder, route, root.path(), span) ?? []);
  });
}

function isNumberLike(m: Machine, value: Value): boolean {
  if (value.kind === "opaque") return true;
  const input = value.kind === "reference" ? value.family.input : undefined;
  return asNumber(m, m.state, value) !== undefined && (!input || !mayHaveParts(input) || input.usedAsNumber);
}

/** An input of no declared type may be an object that only unknown code has written into. */
function mayHaveParts({ children, family, shape, usedAsNumber }: Input): boolean {
  return children.size > 0 || (family.escaped !== undefined && shape.kind === "undeclared" && !usedAsNumber);
}

function routesInto(m: Machine, value: Value, span: Span, depth: number): Step[][] {
  m.tick();
  const alternatives = alternativesOf(value);
  const routes = new Map<string, Step[]>(alternatives.some((each) => isNumberLike(m, each)) ? [["", []]] : []);
  for (const holder of alternatives) {
    if (holder.kind !== "reference") continue;
    for (const route of stepsInto(m, holder, span, depth).flatMap((step) =>
      routesThrough(m, holder, step, span, depth),
    )) {
      const parts = route.map(({ text, isHidden, input }) => [text, isHidden, input?.path(), input?.family.age]);
      routes.set(JSON.stringify(parts), route);
    }
  }
  return [...routes.values()];
}

function routesThrough(m: Machine, holder: Reference, step: Step, span: Span, depth: number): Step[][] {
  const found = m.aside(() => {
    const part = step.read(holder);
    return part && routesInto(m, part, span, depth + 1);
  });
  return (found ?? []).map((rest) => [step, ...rest]);
}

function stepsInto(m: Machine, holder: Reference, span: Span, depth: number): Step[] {
  const { family } = holder;
  const { input } = family;
  if (
    input &&
    !mayHaveParts(input) &&
    input.shape.kind !== "array" &&
    input.shape.kind !== "object" &&
    asNumber(m, m.state, holder)
  )
    return [];
  const lost =
    family.escaped ??
    (hasFields(family) ? family.renamed : undefined) ??
    (family.unknownContents?.kind === "opaque" ? family.unknownContents.causes : undefined) ??
    (depth >= DEEPEST ? m.unsupported(span, "objects that are nested this deeply").causes : undefined);
  if (lost) return [{ text: "", isHidden: depth >= DEEPEST, read: () => opaque(lost) }];
  if (input) return [...writtenSteps(m, input), untouchedStep(m, input)];
  const fields = [...family.stores.keys()]
    .filter((part) => typeof part === "string")
    .filter((name) => name !== "length" || family.kind !== "array");
  const fieldStep = (name: string): Step => ({
    text: `.${name}`,
    read: (own) =>
      own.family.kind !== "array" && (own.family.input || own.family.stores.has(name))
        ? readPart(m, own.family, name, own.indices)
        : undefined,
  });
  const length = family.kind === "array" ? constantLength(m, holder) : undefined;
  if (length !== undefined && length <= MOST_LISTED) return Array.from({ length }, (_, at) => itemStep(m, at));
  return [
    ...fields.map(fieldStep),
    ...(family.kind === "array" || family.stores.has(ELEMENTS) ? [elementsStep(m, span)] : []),
  ];
}

function hasFields({ stores }: Family): boolean {
  return [...stores.keys()].some((part) => part !== ELEMENTS && part !== "length");
}

function itemStep(m: Machine, at: number): Step {
  return {
    text: `[${at}]`,
    read: (own) =>
      own.family.kind === "object" || at >= (constantLength(m, own) ?? Infinity)
        ? undefined
        : readPart(m, own.family, ELEMENTS, [...own.indices, constantIndex(at)]),
  };
}

function elementsStep(m: Machine, span: Span): Step {
  const read = (own: Reference): Value => {
    const length = own.family.kind === "object" ? undefined : m.state.judge(lengthOf(m, own, span));
    if (length && !isExact(length)) return opaque(length.causes);
    m.state.rests |= length?.ap.assumes ?? 0;
    return anyElement(m, own);
  };
  return { text: "[i]", read };
}

function writtenSteps(m: Machine, top: Input): Step[] {
  const prefix = top.path().length;
  const stepsOf = (store: Store): Step[] => {
    const { family } = store;
    const input = family.input!.child(store.part);
    const cells = input.isLength ? [] : writtenCells(m.state, store);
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
          return readPart(m, holder, store.part, [...own.indices, ...group[0].indices.slice(top.dimensions)]);
        m.state.rests |= m.inputs.mayBeAliased(store, group[0].indices) ? NO_ALIAS : 0;
        const values = group.map((cell) => m.state.read(cell)!);
        // A path with an open index stands for the numbers that were not written too.
        const anywhere = group[0].indices.map(() => unknownIndex(m));
        const holdsNumbers = values.some((value) => alternativesOf(value).some((each) => isNumberLike(m, each)));
        const unwritten = m.inputs.valueAt(input, anywhere);
        const holdsObjects = input.family.kind !== "undeclared" || input.children.size > 0;
        const passed = holdsNumbers ? asNumber(m, m.state, unwritten) : holdsObjects ? unwritten : undefined;
        return blend(m, m.state, passed ? [...values, passed] : values);
      },
    }));
  };
  return top.descendants().flatMap(({ family }) => [...family.stores.values()].flatMap(stepsOf));
}

function untouchedStep(m: Machine, input: Input): Step {
  const read = (own: Reference): Value | undefined => {
    const escaped = input.descendants().find(({ family }) => family.escaped)?.family.escaped;
    const judgement = own.family === input.family ? judgementAt(m, input, own.indices, true) : undefined;
    if (!judgement || escaped) return judgement && opaque(escaped!);
    const isResized = input.family.kind !== "object" && input.family.stores.get("length")?.cells.size;
    const length = isResized ? m.state.judge(lengthOf(m, own, m.fn.nameSpan)) : undefined;
    if (length && !isExact(length)) return opaque(length.causes);
    const isAliased =
      m.inputs.unknownCodeRan || [...m.inputs.written.keys()].some(({ family }) => family !== input.family);
    return m.terms.leaf({ ...judgement, rests: judgement.rests | (isAliased ? NO_ALIAS : 0) });
  };
  return {
    text: input.shape.kind === "array" || input.children.has(ELEMENTS) ? "[i]" : "",
    isHidden: true,
    input,
    read,
  };
}

function follow(m: Machine, start: Value, route: readonly Step[], path: string, span: Span): Piece | undefined {
  const walk = (value: Value | undefined, at: number): Value => {
    if (!value) return m.abandon();
    if (
      at === route.length &&
      value.kind === "choice" &&
      value.number &&
      alternativesOf(value).every((each) => isNumberLike(m, each))
    )
      return toNumber(m, value, span);
    return split(m, value, (each) => {
      if (each.kind === "opaque") return toNumber(m, each, span);
      if (at === route.length) return isNumberLike(m, each) ? toNumber(m, each, span) : m.abandon();
      return each.kind === "reference" ? walk(route[at].read(each), at + 1) : m.abandon();
    });
  };
  return m.aside(() => {
    const entry = m.state;
    const term = toNumber(m, walk(start, 0), span);
    const piece = {
      ...sighting(m.state, term),
      path: pathOf(path, route),
      isHidden: route.some((step) => step.isHidden),
    };
    const causes = disagreement(sharedPartings(m.state.pathFrom(entry).partings, m.state.partings));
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
