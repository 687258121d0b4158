// The numbers in a value, each with its path: `return`, `return.x`, `out[0]`.
import { dependingOn, NO_ALIAS } from "../../rules/assumptions";
import { NO_BOUND } from "../../rules/bound";
import { type Cause, joinCauses } from "../../rules/causes";
import { isExact, top } from "../../rules/judgement";
import type { Span } from "../../text/span";
import { unsupported } from "../context/context";
import { valueAt, type ValueAtPoint } from "../context/findings";
import { disagreement, sharedUnstable } from "../domain/condition";
import { constantIndex, type Index } from "../domain/indices";
import type { Input } from "../domain/input";
import { ELEMENTS, type Store, type SummaryObject } from "../domain/objects";
import { DEEPEST_COMPONENT, MAX_COMPONENTS, MAX_ROWS } from "../domain/tuning";
import { alternativesOf, inputOf, opaque, type Reference, UNDEFINED, type Value } from "../domain/values";
import { split } from "../flow/branch";
import type { HeapContext } from "../heap/heap";
import { unknownIndex } from "../heap/indices";
import { asNumber, judgementAt, spellingAt } from "../heap/input-numbers";
import { inputValue, mayBeAliased } from "../heap/inputs";
import { blend } from "../heap/joined";
import { writtenCells } from "../heap/store";
import { toNumber } from "./conversions";
import { anyElement, constantLength, lengthOf, readPart } from "./elements";
import { orUnnamedEntry } from "./tables";

export interface Component extends ValueAtPoint {
  readonly path: string;
  /** It stands for the parts of an input that are passed on untouched: claims cover it, but it is no result. */
  readonly isHidden?: boolean;
  /** One run may have no such number, so its term says nothing of its error. */
  readonly hasUnboundedError?: boolean;
}

/** One step into a value. It gives nothing for a value that has no such part. */
interface Step {
  readonly text: string;
  readonly isHidden?: boolean;
  /** The input that it is a step into. Steps with one text into different inputs reach different numbers. */
  readonly input?: Input;
  read(holder: Reference): Value | undefined;
}

export function numbersIn(cx: HeapContext, value: Value, path: string, span: Span): Component[] {
  const routes = routesInto(cx, value, span, 0);
  const components = routes.slice(0, MAX_COMPONENTS).flatMap((route) => follow(cx, value, route, path, span) ?? []);
  if (routes.length <= MAX_COMPONENTS) return components;
  const rest = cx.terms.leaf(
    top(unsupported(cx, span, `a value with more than ${MAX_COMPONENTS} separate numbers in it`).causes),
  );
  return [...components, { ...valueAt(cx.state, rest), path, isHidden: true }];
}

/** The numbers that the function has written into its inputs. */
export function writtenNumbers(cx: HeapContext, span: Span): Component[] {
  return cx.heap.inputs.roots.flatMap((root) => {
    const holder = root.object.reference();
    const routes = writtenSteps(cx, root).flatMap((step) => routesThrough(cx, holder, step, span, 0));
    return routes.slice(0, MAX_COMPONENTS).flatMap((route) => follow(cx, holder, route, root.path(), span) ?? []);
  });
}

function isNumberLike(cx: HeapContext, value: Value): boolean {
  if (value.kind === "opaque") return true;
  const input = inputOf(value);
  return asNumber(cx, cx.state, value) !== undefined && (!input || !mayHaveParts(input) || input.usedAsNumber);
}

/** An input of no declared type may be an object that only unknown code has written into. */
function mayHaveParts({ children, object, shape, usedAsNumber }: Input): boolean {
  return children.size > 0 || (object.escaped !== undefined && shape.kind === "undeclared" && !usedAsNumber);
}

function routesInto(cx: HeapContext, value: Value, span: Span, depth: number): Step[][] {
  cx.budget.spend();
  const alternatives = alternativesOf(value);
  const routes = new Map<string, Step[]>(alternatives.some((each) => isNumberLike(cx, each)) ? [["", []]] : []);
  for (const holder of alternatives) {
    if (holder.kind !== "reference") continue;
    for (const route of stepsInto(cx, holder, span, depth).flatMap((step) =>
      routesThrough(cx, holder, step, span, depth),
    )) {
      const parts = route.map(({ text, isHidden, input }) => [text, isHidden, input?.path(), input?.object.age]);
      routes.set(JSON.stringify(parts), route);
    }
  }
  return [...routes.values()];
}

function routesThrough(cx: HeapContext, holder: Reference, step: Step, span: Span, depth: number): Step[][] {
  const found = cx.paths.aside(() => {
    const part = step.read(holder);
    return part && routesInto(cx, part, span, depth + 1);
  });
  return (found ?? []).map((rest) => [step, ...rest]);
}

function stepsInto(cx: HeapContext, holder: Reference, span: Span, depth: number): Step[] {
  const { object } = holder;
  const { input } = object;
  if (input && object.kind === "undeclared" && !mayHaveParts(input) && asNumber(cx, cx.state, holder)) return [];
  const unmodelled =
    object.escaped ??
    (hasFields(object) ? object.renamed : undefined) ??
    (object.unknownContents?.kind === "opaque" ? object.unknownContents.causes : undefined) ??
    (depth >= DEEPEST_COMPONENT ? unsupported(cx, span, "objects that are nested this deeply").causes : undefined);
  if (unmodelled) return [{ text: "", isHidden: depth >= DEEPEST_COMPONENT, read: () => opaque(unmodelled) }];
  if (input) return [...writtenSteps(cx, input), untouchedStep(cx, input)];
  const fields = [...object.stores.keys()]
    .filter((part) => typeof part === "string")
    .filter((name) => name !== "length" || object.kind !== "array");
  const fieldStep = (name: string): Step => ({
    text: `.${name}`,
    read: (own) =>
      (own.object.kind !== "array" || own.object.class) && (own.object.input || own.object.stores.has(name))
        ? orUnnamedEntry(cx, own, readPart(cx, own.object, name, own.indices))
        : undefined,
  });
  const length = object.kind === "array" ? constantLength(cx, holder) : undefined;
  if (length !== undefined && length <= MAX_ROWS)
    return [...fields.map(fieldStep), ...Array.from({ length }, (_, at) => itemStep(cx, at))];
  const hasElements = object.kind === "array" || object.stores.has(ELEMENTS);
  return [...fields.map(fieldStep), ...(hasElements ? [elementsStep(cx, span)] : [])];
}

function hasFields({ stores }: SummaryObject): boolean {
  return [...stores.keys()].some((part) => part !== ELEMENTS && part !== "length");
}

function itemStep(cx: HeapContext, at: number): Step {
  return {
    text: `[${at}]`,
    read: (own) =>
      own.object.kind === "object" || at >= (constantLength(cx, own) ?? Infinity)
        ? undefined
        : readPart(cx, own.object, ELEMENTS, [...own.indices, constantIndex(at)]),
  };
}

function elementsStep(cx: HeapContext, span: Span): Step {
  const read = (own: Reference): Value => {
    const length = own.object.kind === "object" ? undefined : cx.state.judge(lengthOf(cx, own, span));
    if (length && !isExact(length)) return opaque(length.causes);
    if (own.object.keys?.doubt) return opaque(own.object.keys.doubt);
    cx.state.relyOn(length?.ap);
    return anyElement(cx, own);
  };
  return { text: "[i]", read };
}

/** The steps to what the function has written under an input: one for each place, or one for all where they are not constant. */
function writtenSteps(cx: HeapContext, root: Input): Step[] {
  const prefix = root.path().length;
  const stepsOf = (store: Store): Step[] => {
    const { object } = store;
    const input = object.input!.child(store.part);
    const cells = input.isLength ? [] : writtenCells(cx.state, store);
    const areListed =
      cells.length <= MAX_ROWS && cells.every((cell) => cell.indices.every((index) => index.constant !== undefined));
    const groups = areListed ? cells.map((cell) => [cell]) : [cells];
    return groups.map((group) => ({
      text:
        input
          .path(areListed ? group[0].indices : [])
          .replace(root.path(areListed ? group[0].indices.slice(0, root.dimensions) : []), "") ||
        input.path().slice(prefix),
      input: root,
      read: (own): Value | undefined => {
        const indices = areListed ? group[0].indices.slice(root.dimensions) : [];
        // What is said of a path must hold where another object is returned in the input's place.
        if (own.object !== root.object) return readAlong(cx, own, input.parts.slice(root.parts.length), indices);
        if (object.escaped) return opaque(object.escaped);
        // The holder may be another member than the one that was written.
        if (areListed) return readPart(cx, object, store.part, [...own.indices, ...indices]);
        cx.state.relyOn(mayBeAliased(cx.heap, store, group[0].indices) && NO_ALIAS);
        const values = group.map((cell) => cx.state.read(cell)!);
        // A path with an open index stands for the numbers that were not written too.
        const anywhere = group[0].indices.map(() => unknownIndex(cx));
        const holdsNumbers = values.some((value) => alternativesOf(value).some((each) => isNumberLike(cx, each)));
        const unwritten = inputValue(cx, input, anywhere);
        const holdsObjects = input.object.kind !== "undeclared" || input.children.size > 0;
        const passed = holdsNumbers ? asNumber(cx, cx.state, unwritten) : holdsObjects ? unwritten : undefined;
        return blend(cx, cx.state, passed ? [...values, passed] : values);
      },
    }));
  };
  return root.descendants().flatMap(({ object }) => [...object.stores.values()].flatMap(stepsOf));
}

/** Each step to an element takes the next of `indices`, or any index once they run out. */
function readAlong(cx: HeapContext, value: Value, parts: readonly Store["part"][], indices: readonly Index[]): Value {
  const [part, ...rest] = parts;
  if (part === undefined) return value;
  return split(cx, value, (each) => {
    if (each.kind !== "reference") return each.kind === "opaque" ? each : UNDEFINED;
    const { object } = each;
    if (object.escaped) return opaque(object.escaped);
    const mayHave = object.input
      ? object.input.children.has(part) || object.kind === (part === ELEMENTS ? "array" : "object")
      : object.stores.has(part);
    if (!mayHave && object.kind !== "undeclared") return UNDEFINED;
    if (part !== ELEMENTS) return readAlong(cx, readPart(cx, object, part, each.indices), rest, indices);
    const element = indices[0] ? readPart(cx, object, part, [...each.indices, indices[0]]) : anyElement(cx, each);
    return readAlong(cx, element, rest, indices.slice(1));
  });
}

/** The step to all the numbers of an input that are still as they were passed. */
function untouchedStep(cx: HeapContext, input: Input): Step {
  const read = (own: Reference): Value | undefined => {
    const escaped = input.descendants().find(({ object }) => object.escaped)?.object.escaped;
    const judgement = own.object === input.object ? judgementAt(cx, input, own.indices, true) : undefined;
    if (!judgement || escaped) return judgement && opaque(escaped!);
    const isResized = input.object.kind !== "object" && input.object.stores.get("length")?.cells.size;
    const length = isResized ? cx.state.judge(lengthOf(cx, own, cx.fn.nameSpan)) : undefined;
    if (length && !isExact(length)) return opaque(length.causes);
    const isAliased =
      cx.heap.unknownCalls > 0 || [...cx.heap.inputs.written.keys()].some(({ object }) => object !== input.object);
    const leaf = cx.terms.leaf(dependingOn(judgement, isAliased && NO_ALIAS));
    return Object.assign(leaf, { spelling: spellingAt(cx, input, own.indices) });
  };
  const text = input.shape.kind === "array" || input.children.has(ELEMENTS) ? "[i]" : "";
  return { text, isHidden: true, input, read };
}

function follow(
  cx: HeapContext,
  start: Value,
  route: readonly Step[],
  path: string,
  span: Span,
): Component | undefined {
  const walk = (value: Value | undefined, at: number): Value => {
    if (!value) return cx.paths.abandon();
    const isOneNumber = at === route.length && value.kind === "choice" && value.number;
    if (isOneNumber && alternativesOf(value).every((each) => isNumberLike(cx, each))) return toNumber(cx, value, span);
    return split(cx, value, (each) => {
      if (each.kind === "opaque") return toNumber(cx, each, span);
      if (at === route.length) return isNumberLike(cx, each) ? toNumber(cx, each, span) : cx.paths.abandon();
      return each.kind === "reference" ? walk(route[at].read(each), at + 1) : cx.paths.abandon();
    });
  };
  return cx.paths.aside(() => {
    const entry = cx.state;
    const term = toNumber(cx, walk(start, 0), span);
    const isHidden = route.some((step) => step.isHidden);
    const component = { ...valueAt(cx.state, term), path: pathOf(path, route), isHidden };
    const causes = disagreement(sharedUnstable(cx.state.pathFrom(entry).unstable, cx.state.unstable));
    return causes ? withUnboundedError(component, causes) : component;
  });
}

function pathOf(start: string, route: readonly Step[]): string {
  let indices = 0;
  return (
    start + route.map(({ text }) => text.replace(/\[[ijk]\]/g, () => `[${"ijk"[Math.min(indices++, 2)]}]`)).join("")
  );
}

/** For a number that only one of the runs may have. */
export function withUnboundedError(component: Component, causes: readonly Cause[]): Component {
  const { judgement: own } = component;
  const judgement = { ...own, rp: NO_BOUND, ap: NO_BOUND, causes: joinCauses(causes, own.causes) };
  return { ...component, hasUnboundedError: true, judgement };
}
