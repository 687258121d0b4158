import { type Assumptions, assumptionsOf, type Evidence } from "../../rules/assumptions";
import type { Cause } from "../../rules/causes";
import type { Span } from "../../text/span";
import { type Index, keyOfAll } from "./indices";
import type { Input } from "./input";
import { Cell } from "./scope";
import type { State } from "./state";
import { type ClassValue, HOLE, type Reference, UNDEFINED, type Value } from "./values";

/** The name under which an object keeps its elements. No field can have it, since it is no string. */
export const ELEMENTS = Symbol("elements");
export type Part = string | typeof ELEMENTS;

interface Keys {
  /** In order. Each is given on every path from `madeIn`. */
  readonly names: string[];
  readonly madeIn: State;
  /** It may have others too. With `doubt`, each run may have its own. */
  isOpen?: boolean;
  doubt?: readonly Cause[];
}

/**
 * Objects that are described together: one that the code made, all that a loop made at one place, or the inputs at
 * one path, such as `points[i]`. Indices tell the members apart.
 */
export class SummaryObject {
  readonly stores = new Map<Part, Store>();
  /** The kind of typed array that it is. */
  typed: string | undefined;
  /** The kinds that it may be instead of a plain array. */
  perhapsTyped: readonly string[] = [];
  class: ClassValue | undefined;
  input: Input | undefined;
  /** Where it was made. */
  site: Span | undefined;
  /** A cell that has a value in the states where the object exists. Inputs, which always do, have none. */
  alive: Cell | undefined;
  /** What an element holds until it is written. */
  filling: Value = HOLE;
  /** For a module's object that other code writes: what each part holds until this run writes it. */
  unknownContents: Value | undefined;
  /** It is an input whose type does not settle what it is. */
  isUnsettled = false;
  frozen = false;
  /** What a name that it was never given reads as. It is unknown where the fields of an input were copied into it. */
  missing: Value = UNDEFINED;
  /** It has been written under a name that cannot be told, which may be that of any field. */
  hasUnnamedEntries = false;
  /** What is known of its names, for an object that the code made. */
  keys: Keys | undefined;
  /** For a module's object: what stands for it in any analysis. */
  origin: object | undefined;
  /** It has lost elements, whose cells still hold their values. */
  shrunk = false;
  /** Whatever is read from it gets these. */
  assumptions: Assumptions = 0;
  /** Set once unknown code can reach it. From then on nothing is known of its contents. */
  escaped: readonly Cause[] | undefined;
  /** Set where a parent's constructor may have put another object in its place, such as an array or a function. */
  replaced: readonly Cause[] | undefined;
  /** Set once it is written under a key that may be the name of a field. */
  renamed: readonly Cause[] | undefined;

  constructor(
    readonly kind: "array" | "object" | "undeclared",
    readonly age: number,
  ) {}

  /** Whether an index below its length may have no element. */
  get sparse(): boolean {
    return this.filling.kind === "hole" && this.filling.assumptions !== 0;
  }

  /** Whether its cells, its filling and its kind say all that is known of it. */
  get isOrdinary(): boolean {
    return (
      !(this.escaped || this.renamed || this.unknownContents || this.frozen || this.shrunk || this.assumptions) &&
      this.missing === UNDEFINED &&
      !this.keys?.isOpen &&
      !this.hasUnnamedEntries
    );
  }

  relyOn(...evidence: readonly Evidence[]): void {
    this.assumptions = assumptionsOf(this, ...evidence);
  }

  store(part: Part): Store {
    let store = this.stores.get(part);
    if (!store) this.stores.set(part, (store = new Store(this, part)));
    return store;
  }

  reference(indices: readonly Index[] = []): Reference {
    return { kind: "reference", object: this, indices };
  }
}

/** One field, or the elements, of all the members of a summary object: a cell for each tuple of indices that is written. */
export class Store {
  readonly cells = new Map<string, Cell>();
  /** The cells with an index that is no constant, and which may therefore be the same place as another. */
  varying: Cell[] = [];
  /** What a field holds until it is written, where the object is no input. */
  unwritten: Value;
  /** How often it has been written, on any path. */
  writes = 0;
  /** The age of the latest of those writes. */
  lastWritten = 0;
  /** Reads since the last write, so that reading one place twice gives one term. */
  readonly recent = new Map<string, { readonly owner: unknown; readonly value: Value }>();

  constructor(
    readonly object: SummaryObject,
    readonly part: Part,
  ) {
    this.unwritten = object.missing;
  }

  cell(indices: readonly Index[]): Cell {
    const key = keyOfAll(indices);
    let cell = this.cells.get(key);
    if (!cell) {
      cell = new Cell(Math.max(this.object.age, ...indices.map((index) => index.age)), this, indices);
      this.cells.set(key, cell);
      if (indices.some((index) => index.constant === undefined)) this.varying.push(cell);
    }
    return cell;
  }

  forget(cell: Cell): void {
    this.cells.delete(keyOfAll(cell.indices));
    this.varying = this.varying.filter((other) => other !== cell);
  }
}
