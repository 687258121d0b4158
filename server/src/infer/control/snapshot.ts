// Some values and all the memory that they reach, as plain data. It carries a call's arguments to the run that makes
// its summary, and that run's result and writes back to each caller.
import type { Binding, ClassIR, FunctionIR } from "../../ir/program";
import { knownValue } from "../../rules/judgement";
import { memo } from "../../text/memo";
import type { Span } from "../../text/span";
import { FALSE, TRUE } from "../domain/condition";
import { constantIndex, type Index } from "../domain/indices";
import { ELEMENTS, type Part, type SummaryObject } from "../domain/objects";
import type { State } from "../domain/state";
import type { Term } from "../domain/term";
import { MAX_LISTED_ELEMENTS } from "../domain/tuning";
import { isSame, isTerm, UNDEFINED, type Value } from "../domain/values";
import { copyOf, fromCopy, type InputCopy, survivesCopying } from "../heap/input-copy";
import { inputValue } from "../heap/inputs";
import { allocate, noteKey, put, writtenCells } from "../heap/store";
import type { Evaluator } from "../transfer/evaluator";
import { readOuter } from "../transfer/outer-variables";

/** One of the snapshot's objects, or with a `path`, a part of that input. */
type Place = { readonly object: number; readonly path: Part[]; readonly indices: number[] };
type Item = Place | { number: number } | { length: number } | { fn: FunctionIR } | { binding: Binding } | { as: Value };
type Made = Pick<SummaryObject, "typed" | "perhapsTyped"> & { isArray: boolean; site: Span; made?: ClassIR };

/** Numbers and objects are named by position, so a snapshot keeps which of them are one and the same. */
export interface Snapshot {
  readonly values: Item[];
  readonly objects: (InputCopy | (Made & { filling: Item }))[];
  readonly cells: (Place & { readonly part: Part; readonly value: Item })[];
}

/** A snapshot, with what its positions stand for. */
export interface Taken {
  readonly snapshot: Snapshot;
  readonly terms: Term[];
  readonly objects: SummaryObject[];
}

/** With `since`, it lists only what has changed or was made after those objects were restored in that state. */
export function takeSnapshot(
  cx: Evaluator,
  values: readonly Value[],
  since?: { objects: SummaryObject[]; state: State },
): Taken | undefined {
  const { state, heap } = cx;
  const [terms, objects] = [new Map<Term, number>(), new Map(since?.objects.map((each, at) => [each, at]))];
  let isWhole = true;
  const refuse = (): Item => ((isWhole = false), { length: 0 });
  const placeOf = (object: SummaryObject, indices: readonly Index[]): Place => {
    const root = object.input?.root.object ?? object;
    isWhole &&=
      indices.every(({ constant }) => constant !== undefined) && (!object.input || survivesCopying(object.input));
    const at = memo(objects, root, () => objects.size);
    return { object: at, path: object.input?.parts ?? [], indices: indices.map(({ constant }) => constant!) };
  };
  const itemOf = (value: Value, part?: Part): Item => {
    if (isTerm(value)) {
      const known = part === "length" ? state.judge(value) : undefined;
      const length = known && !known.assumptions && !known.ap.assumptions ? knownValue(known) : undefined;
      return Number.isSafeInteger(length) ? { length: length! } : { number: memo(terms, value, () => terms.size) };
    }
    const isPlain = value.kind === "boolean" && (value.condition === TRUE || value.condition === FALSE);
    if (isPlain || value.kind === "constant" || value.kind === "hole") return { as: value };
    if (value.kind === "closure" && value.scope === heap.outermost && !value.class && !value.properties)
      return { fn: value.fn };
    if (value.kind !== "reference" || value.object.input?.isTestedIn(state)) return refuse();
    if (!heap.isConstant(value.object.age)) return placeOf(value.object, value.indices);
    // A copy would not do, as the callee may know it by its name too.
    const [binding] = [...heap.constants].find(([, constant]) => isSame(constant, value)) ?? [];
    return binding ? { binding } : refuse();
  };
  const snapshot: Snapshot = { values: values.map((value) => itemOf(value)), objects: [], cells: [] };
  for (const [root, at] of objects) {
    const { input, kind, site, typed, perhapsTyped, class: maker } = root;
    if (at >= (since?.objects.length ?? 0)) {
      const isOwn = root.alive && (!maker || maker.scope === heap.outermost);
      const made = { isArray: kind === "array", site: site!, typed, perhapsTyped, made: maker?.ir };
      const description = input ? !since && copyOf(cx, input) : isOwn && { ...made, filling: itemOf(root.filling) };
      if (!description) return undefined;
      snapshot.objects.push(description);
    }
    for (const object of input?.descendants().map((each) => each.object) ?? [root]) {
      if (
        !isWhole ||
        !object.isOrdinary ||
        [...object.stores.values()].some(({ unwritten }) => unwritten !== UNDEFINED) ||
        snapshot.cells.length > MAX_LISTED_ELEMENTS
      )
        return undefined;
      for (const cell of [...object.stores.values()].flatMap((store) => writtenCells(state, store))) {
        const [value, { part }] = [state.read(cell)!, cell.store!];
        if (value !== since?.state.read(cell))
          snapshot.cells.push({ ...placeOf(object, cell.indices), part, value: itemOf(value, part) });
      }
    }
  }
  return isWhole ? { snapshot, terms: [...terms.keys()], objects: [...objects.keys()] } : undefined;
}

/** Makes its objects anew, after those that exist already, and writes its cells. */
export function restore(
  cx: Evaluator,
  { snapshot, terms, objects: existing }: Taken,
  span: Span,
): { values: Value[]; objects: SummaryObject[] } {
  const scope = cx.heap.outermost;
  const objects = existing.concat(
    snapshot.objects.map((each) => {
      if ("shape" in each) return fromCopy(cx, each).object;
      const { isArray, site, typed, perhapsTyped, made: ir } = each;
      const traits = { typed, perhapsTyped, class: ir && { kind: "class", ir, scope } };
      return Object.assign(allocate(cx, isArray ? "array" : "object", site), traits);
    }),
  );
  const objectAt = ({ object, path }: Place): SummaryObject =>
    objects[object].input?.under(path).object ?? objects[object];
  const valueOf = (item: Item): Value => {
    if ("as" in item) return item.as;
    if ("number" in item) return terms[item.number];
    if ("length" in item) return cx.terms.exactly(item.length);
    if ("fn" in item) return { kind: "closure", fn: item.fn, scope };
    if ("binding" in item) return readOuter(cx, item.binding, span);
    const object = objectAt(item);
    return object.input ? inputValue(cx, object.input, item.indices.map(constantIndex)) : object.reference();
  };
  snapshot.objects.forEach((each, at) => {
    if ("filling" in each) objects[existing.length + at].filling = valueOf(each.filling);
  });
  for (const cell of snapshot.cells) {
    noteKey(cx, objectAt(cell), cell.part === ELEMENTS ? undefined : cell.part);
    put(cx, objectAt(cell).store(cell.part), cell.indices.map(constantIndex), valueOf(cell.value));
  }
  return { values: snapshot.values.map(valueOf), objects };
}

const IDS = new WeakMap<object, number>();
let lastId = 0;

/** Equal for two snapshots that differ at most in their numbers, and in where their objects were made. */
export function keyOf(snapshot: Snapshot): string {
  return JSON.stringify(snapshot, (key, value: unknown) => {
    if (key === "site") return undefined;
    return value && ["fn", "binding", "made"].includes(key) ? memo(IDS, value, () => ++lastId) : value;
  });
}
