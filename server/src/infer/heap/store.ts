// Reading and writing the cells of a store, where indices that differ in name may be equal in value.
import type { Cause } from "../../rules/causes";
import { formOf } from "../../rules/judgement";
import { minus } from "../../rules/polynomial";
import type { Span } from "../../text/span";
import { noteDeciding, proves } from "../context/context";
import { disagreement, TRUE } from "../domain/condition";
import { type Index, keyOfAll, standsForMany } from "../domain/indices";
import { ELEMENTS, type Store, SummaryObject } from "../domain/objects";
import { Cell } from "../domain/scope";
import { commonAncestor, type State } from "../domain/state";
import { HOLE, isSame, isTerm, type Value, withIndices } from "../domain/values";
import type { HeapContext } from "./heap";
import { mayCoincide, unknownIndex } from "./indices";
import { inputValue, noteInputWrite } from "./inputs";
import { blend } from "./joined";

export function allocate(cx: HeapContext, kind: "array" | "object", site: Span): SummaryObject {
  const object = new SummaryObject(kind, cx.terms.nextId());
  object.site = site;
  object.alive = Object.assign(new Cell(object.age), { object });
  cx.state.write(object.alive, HOLE);
  return object;
}

function unwrittenValue(cx: HeapContext, { object, part, unwritten }: Store, indices: readonly Index[]): Value {
  if (object.input) return inputValue(cx, object.input.child(part), indices);
  return object.unknownContents ?? (part === ELEMENTS ? object.filling : unwritten);
}

/** The written cells, other than its own, that may be the place at `indices`. */
function rivals(cx: HeapContext, state: State, store: Store, indices: readonly Index[]): Cell[] {
  if (store.cells.size === 0) return [];
  const own = store.cells.get(keyOfAll(indices));
  const candidates = indices.every((index) => index.constant !== undefined) ? store.varying : [...store.cells.values()];
  cx.budget.spend(candidates.length >> 1);
  return candidates.filter(
    (cell) =>
      (cell !== own || standsForMany(indices)) && state.read(cell) && mayCoincide(cx, state, cell.indices, indices),
  );
}

/** Where a cell stands for many elements, each of them may refer to a different member of a summary object. */
function generalised(cx: HeapContext, value: Value): Value {
  return withIndices(value, (all) => all.map((index) => (index.key.startsWith("?") ? unknownIndex(cx, true) : index)));
}

export function lookUp(cx: HeapContext, state: State, store: Store, indices: readonly Index[]): Value {
  if (cx.mode.asPassed && store.object.input) return unwrittenValue(cx, store, indices);
  const key = keyOfAll(indices);
  const own = store.cells.get(key);
  const written = own && !standsForMany(indices) ? state.read(own) : undefined;
  if (written) return written;
  const unwritten = unwrittenValue(cx, store, indices);
  const others = rivals(cx, state, store, indices);
  if (others.length === 0) return unwritten;
  const recent = store.recent.get(key);
  if (recent?.owner === state) return recent.value;
  const values = others.map((cell) =>
    standsForMany(cell.indices) ? generalised(cx, state.read(cell)!) : state.read(cell)!,
  );
  const isOne =
    !others.some((cell) => standsForMany(cell.indices)) && values.every((value) => isSame(value, unwritten));
  const value = isOne ? unwritten : blend(cx, state, [unwritten, ...values]);
  if (!isOne && value.kind === "leaf" && indices.length === 1) value.readFrom = { store, index: indices[0] };
  if (!isOne && value.kind === "leaf" && unwritten.kind === "hole" && indices.length === 1 && values.every(isTerm))
    value.sources = values.map((term, at) => ({
      term,
      index: others[at].indices[0].constant === undefined ? undefined : others[at].indices[0].least,
    }));
  store.recent.set(key, { owner: state, value });
  return value;
}

export function put(cx: HeapContext, store: Store, indices: readonly Index[], value: Value): void {
  const { state } = cx;
  if (store.part === "length" && isTerm(value)) noteDeciding(cx, [value]);
  for (const cell of rivals(cx, state, store, indices)) {
    // A cell that stands for many is only ever read together with this one.
    if (!standsForMany(cell.indices)) state.write(cell, blend(cx, state, [state.read(cell)!, value]));
  }
  state.write(store.cell(indices), value);
  store.recent.clear();
  store.writes++;
  store.lastWritten = cx.terms.lastId;
  cx.heap.noteWrite(store.object.age);
  if (store.object.input) noteInputWrite(cx.heap, store, indices);
  else if (store.object.unknownContents) cx.heap.noteUnknownCode();
  else if (store.object.origin) cx.heap.moduleWrites.add(store.object.origin);
}

/** What `cell` holds in `state`, written or not; nothing where it does not exist. */
export function valueIn(cx: HeapContext, state: State, cell: Cell): Value | undefined {
  const written = state.read(cell);
  const { store, indices } = cell;
  if (!store || (written && !standsForMany(indices))) return written;
  const { alive } = store.object;
  if (alive && !state.read(alive)) return undefined;
  return !written && isPastTheEnd(cx, state, store, indices) ? HOLE : lookUp(cx, state, store, indices);
}

function isPastTheEnd(cx: HeapContext, state: State, { object, part }: Store, indices: readonly Index[]): boolean {
  const least = indices.at(-1)?.least;
  if (part !== ELEMENTS || object.kind === "object" || !least || !object.stores.has("length")) return false;
  const length = lookUp(cx, state, object.store("length"), indices.slice(0, -1));
  const form = isTerm(length) ? formOf(state.judge(length)) : undefined;
  return form !== undefined && proves(cx, minus(least, form), state);
}

/** Notes that an object of the code's own gets a field: with no `name`, one that cannot be told. Call it before the write. */
export function noteKey(cx: HeapContext, object: SummaryObject, name?: string, doubt?: readonly Cause[]): void {
  const { state } = cx;
  const { keys } = object;
  if (!keys || (name !== undefined && keys.names.includes(name) && writtenCells(state, object.store(name)).length > 0))
    return;
  const path =
    state.root === keys.madeIn.root && commonAncestor(state, keys.madeIn) === keys.madeIn
      ? state.pathFrom(keys.madeIn)
      : undefined;
  if (name !== undefined && path === TRUE && !keys.isOpen)
    return void (keys.names.includes(name) || keys.names.push(name));
  const causes = doubt ?? disagreement(state.unstable);
  if (!keys.isOpen || (causes && !keys.doubt)) cx.heap.noteChange(object.age);
  keys.isOpen = true;
  keys.doubt ??= causes;
  cx.state.relyOn(path);
}

/** The cells of `store` that hold something in `state`. */
export function writtenCells(state: State, store: Store): Cell[] {
  return [...store.cells.values()].filter((cell) => state.read(cell));
}
