// The methods of arrays. Most are written in the prelude; these few are easier to model directly.
import { dependingOn, IN_BOUNDS } from "../../rules/assumptions";
import { isKnown } from "../../rules/bound";
import { joinCauses } from "../../rules/causes";
import { exactNumber, isExact, mayNotBeFinite } from "../../rules/judgement";
import { withoutPastCounts } from "../../rules/lattice";
import { operation } from "../../rules/operations/table";
import { variable } from "../../rules/polynomial";
import { range } from "../../rules/range";
import type { Span } from "../../text/span";
import { causeAt, unsupported } from "../context/context";
import { FALSE, TRUE, unknown } from "../domain/condition";
import { ELEMENTS } from "../domain/objects";
import { operandsIf } from "../domain/terms";
import { alternativesOf, inputOf, isTerm, opaque, type Reference, UNDEFINED, type Value } from "../domain/values";
import { branch, failIf, split } from "../flow/branch";
import { unknownIndex } from "../heap/indices";
import { asNumber, LONGEST_ARRAY } from "../heap/input-numbers";
import { noteInputWrite } from "../heap/inputs";
import { blend } from "../heap/joined";
import { put, writtenCells } from "../heap/store";
import { compareNumbers } from "../numbers/compare";
import { operate } from "../numbers/operate";
import { collect, isArrayLike, type Item, listed, makeUniformArray, notIterable } from "./array-making";
import { isArray } from "./built-ins";
import { differences, toNumber } from "./conversions";
import { anyElement, append, constantLength, lengthOf, readElement } from "./elements";
import type { Arguments, Evaluator } from "./evaluator";
import { mayRunCode, runConversions } from "./implicit-calls";
import { asStored } from "./typed-stores";
import { giveUp, passedIn } from "./unknown-code";

export function callArrayMethod(cx: Evaluator, method: string, receiver: Value, args: Arguments, span: Span): Value {
  return split(cx, receiver, (array) => {
    if (!isArrayLike(array)) return notIterable(cx, array, passedIn(args), span);
    const stop = (what: string): Value => giveUp(cx, span, what, [array, ...passedIn(args)]);
    const { object } = array;
    // These are converted even where there is no element.
    if (method === "join" || (method === "fill" && (object.typed || object.perhapsTyped.length > 0)))
      runConversions(cx, passedIn(args), span);
    if ((method === "join" || method === "toString") && !mayRunCode(cx, array, "toString"))
      return { kind: "text", causes: unsupported(cx, span, "a string made from an array").causes };
    if (object.frozen && ["push", "pop", "sort", "fill"].includes(method)) return stop("a write to a frozen array");
    if (method === "push" && !args.spread && !object.typed) {
      return args.values.reduce<Value>((_, value) => append(cx, array, value, span), lengthOf(cx, array, span));
    }
    if (method === "pop" && !object.typed) return pop(cx, array, span);
    if (method === "fill" && args.values.length === 1 && !args.spread && isUntouched(cx, array)) {
      object.filling = asStored(cx, object, args.values[0], span);
      return array;
    }
    if (object.sparse && method !== "fill") {
      if (hasHoleForSure(cx, array)) return stop("a method of an array with missing elements");
      cx.state.relyOn(IN_BOUNDS);
    }
    if (method === "flat" && passedIn(args).length === 0 && !object.class)
      return flatten(cx, array, span) ?? stop("`flat` on elements of unknown kind");
    if (method === "sort" && (args.values.length > 0 || !args.spread))
      return sort(cx, array, args.values[0] ?? UNDEFINED, span) ?? stop("a comparison function with side effects");
    // These would call the constructor of a subclass.
    const isRefused = object.class && /^(map|filter|slice|concat|flat|flatMap)$/.test(method);
    return (
      (isRefused ? undefined : callPrelude(cx, `Array.prototype.${method}`, array, args, span)) ??
      stop(`the array method \`${method}\``)
    );
  });
}

export function callPrelude(
  cx: Evaluator,
  name: string,
  receiver: Value,
  args: Arguments,
  span: Span,
): Value | undefined {
  const written = cx.options.prelude(name);
  return written?.kind === "function"
    ? cx.call({ kind: "closure", fn: written.function, scope: cx.heap.outermost }, receiver, args, span)
    : undefined;
}

/** Just made, on this very path, so that no other state knows of it. */
function isUntouched(cx: Evaluator, { object }: Reference): boolean {
  const isFresh = object.alive !== undefined && cx.state.cells.hasOwn(object.alive);
  return isFresh && !object.unknownContents && !object.stores.has(ELEMENTS) && object.perhapsTyped.length === 0;
}

function hasHoleForSure(cx: Evaluator, array: Reference): boolean {
  const cells = writtenCells(cx.state, array.object.store(ELEMENTS));
  const areListed = cells.every((cell) => cell.indices.at(-1)?.constant !== undefined);
  return areListed && cells.length < (constantLength(cx, array) ?? Infinity);
}

function flatten(cx: Evaluator, array: Reference, span: Span): Value | undefined {
  const isRow = (value: Value): boolean | undefined => {
    const answers = new Set(alternativesOf(value).map((each) => isArray(each, "array")));
    return answers.size === 1 && (answers.has(TRUE) || answers.has(FALSE)) ? answers.has(TRUE) : undefined;
  };
  const items = listed(cx, array, span)?.map((value) => ({ value, spread: isRow(value) }));
  if (items) return items.every(({ spread }) => spread !== undefined) ? collect(cx, span, items as Item[]) : undefined;
  const row = anyElement(cx, array);
  if (row.kind === "hole" || isRow(row) === false) return collect(cx, span, [{ value: array, spread: true }]);
  const rows = alternativesOf(row);
  if (
    !isRow(row) ||
    !rows.every(isArrayLike) ||
    rows.some(({ object }) => object.sparse) ||
    (row.kind === "choice" && row.condition.unstable.length > 0)
  )
    return undefined;
  const [outer, ...inner] = [array, ...rows].map((each) => cx.state.judge(lengthOf(cx, each, span)));
  if (![outer, ...inner].every(isExact)) return undefined;
  const most = Math.min(outer.computed.hi * Math.max(...inner.map(({ computed }) => computed.hi)), LONGEST_ARRAY);
  const counts = range(0, most, 0, 1);
  const form = variable(cx.terms.quantity("input", "flat().length", counts));
  const length = cx.terms.leaf(dependingOn({ ...exactNumber(counts), form }, outer, ...inner));
  return makeUniformArray(
    cx,
    span,
    length,
    blend(
      cx,
      cx.state,
      rows.map((each) => anyElement(cx, each)),
    ),
  );
}

function pop(cx: Evaluator, array: Reference, span: Span): Value {
  const [length, site] = [lengthOf(cx, array, span), { span, counts: true }];
  const takeLast = (): Value => {
    const last = operate(cx, operation("subtract"), [length, cx.terms.exactly(1)], site);
    const value = readElement(cx, array, last, span);
    const { object, indices } = array;
    put(cx, object.store("length"), indices, last);
    if (object.input) noteInputWrite(cx.heap, object.store(ELEMENTS), [unknownIndex(cx)]);
    if (!object.shrunk) cx.heap.noteChange(object.age);
    object.shrunk = true;
    return value;
  };
  return branch(cx, compareNumbers(cx, ">", length, cx.terms.exactly(0), site), (any) =>
    any ? takeLast() : UNDEFINED,
  );
}

/** Afterwards each element is any of them: the same one in both runs, if they agree on every comparison. */
function sort(cx: Evaluator, array: Reference, comparison: Value, span: Span): Value | undefined {
  const [a, b] = [anyElement(cx, array), anyElement(cx, array)];
  if (a.kind === "hole") return array;
  let doubt = comparison.kind === "constant" ? differences(cx, a, span) : undefined;
  let isByValue = comparison.kind === "constant" && array.object.typed !== undefined;
  if (comparison.kind !== "constant") {
    const [start, mark] = [cx.state, cx.terms.nextId()];
    const hasChanged = cx.heap.watch(mark);
    const checkpoint = cx.paths.checkpoint();
    let throws = false;
    const order = cx.paths.aside(() => {
      const result = toNumber(cx, cx.call(comparison, undefined, { values: [a, b] }, span), span);
      const [sign, sides] = [cx.state.judge(result), operandsIf(result, "subtract")];
      isByValue = [a, b].every((each) => sides?.includes(asNumber(cx, cx.state, each)!));
      const writes = [...cx.state.cellsWrittenSince(start)].some((cell) => cell.age < mark);
      const { exits, abandoned } = cx.paths.since(checkpoint);
      throws = exits.length + abandoned.length > 0;
      return writes || hasChanged() || !cx.state.together ? undefined : dependingOn(sign, cx.state);
    });
    if (!order) return undefined;
    if (throws) failIf(cx, unknown());
    cx.state.relyOn(order, order.rp);
    const message = "Rounding errors in the elements may change the order that they are sorted into.";
    const unmodelled = order.causes.filter(({ code }) => code === "unsupported");
    // A difference with any `rp` has the same sign in both runs.
    if (!isKnown(order.rp)) doubt = joinCauses([causeAt(cx, "unstable", span, message)], unmodelled);
  }
  const ranked =
    doubt && isByValue && isExact(cx.state.judge(lengthOf(cx, array, span))) ? byRank(cx, a, span) : undefined;
  const element = array.object.escaped ? opaque(array.object.escaped) : (ranked ?? blend(cx, cx.state, [a, b], doubt));
  put(cx, array.object.store(ELEMENTS), [...array.indices, unknownIndex(cx, true)], element);
  return array;
}

/** The k-th smallest is monotone in all the numbers, so like a minimum it has no more error than the worst of them. */
function byRank(cx: Evaluator, any: Value, span: Span): Value | undefined {
  const known = isTerm(any) || inputOf(any) ? cx.state.judge(toNumber(cx, any, span)) : undefined;
  if (!known || mayNotBeFinite(known) || !cx.state.together) return undefined;
  return cx.terms.leaf({ ...withoutPastCounts(known), form: undefined });
}
