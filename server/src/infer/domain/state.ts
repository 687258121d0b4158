import { apply } from "../../rules/apply";
import { type Assumptions, assumptionsOf, type Evidence } from "../../rules/assumptions";
import type { Judgement } from "../../rules/judgement";
import type { Polynomial } from "../../rules/polynomial";
import type { IntegerFacts } from "../../rules/prover";
import { and, type Condition, joinUnstable, TRUE, type UnstableTest } from "./condition";
import type { Cell } from "./scope";
import type { Application, Term } from "./term";
import { REMEMBER_EVERY } from "./tuning";
import type { Value } from "./values";

type Conditions = { readonly condition: Condition; readonly older: Conditions } | undefined;

/** A map that holds only its differences from its parent, which must no longer change. */
class Layer<Key, Entry> {
  /** Most layers hold nothing, so it is made when first needed. */
  private own: Map<Key, Entry> | undefined = undefined;
  private readonly above: Map<Key, Entry | undefined> | undefined;

  constructor(
    private readonly parent: Layer<Key, Entry> | undefined,
    private readonly depth: number,
  ) {
    this.above = depth > 0 && depth % REMEMBER_EVERY === 0 ? new Map() : undefined;
  }

  set(key: Key, entry: Entry): void {
    (this.own ??= new Map()).set(key, entry);
  }

  hasOwn(key: Key): boolean {
    return this.own?.has(key) ?? false;
  }

  keysSince(ancestor: Layer<Key, Entry>): Set<Key> {
    const keys = new Set<Key>();
    for (let layer = this as Layer<Key, Entry>; layer.depth > ancestor.depth; layer = layer.parent!)
      for (const key of layer.own?.keys() ?? []) keys.add(key);
    return keys;
  }

  get(key: Key): Entry | undefined {
    let found = this.own?.get(key);
    let nearest: Map<Key, Entry | undefined> | undefined;
    for (let layer = this.parent; layer && found === undefined; layer = layer.parent) {
      found = layer.own?.get(key);
      if (found !== undefined || !layer.above) continue;
      if (layer.above.has(key)) {
        found = layer.above.get(key);
        break;
      }
      nearest ??= layer.above;
    }
    nearest?.set(key, found);
    return found;
  }
}

/** All that is known at one place in a program, as a layer over the state that it branched from. */
export class State {
  readonly depth: number;
  readonly root: State;
  readonly cells: Layer<Cell, Value>;
  readonly judgements: Layer<Term, Judgement>;
  readonly truths: Layer<Condition, boolean>;
  facts: IntegerFacts;
  /** Under these, the runs took the way that led here. Every result that is reached from here gets them. */
  assumptions: Assumptions;
  /** The same for tests whose other outcome has not yet rejoined. They lapse where it does. */
  guardAssumptions: Assumptions;
  /** The tests at which one run may have turned elsewhere, leaving the other here alone. */
  unstable: readonly UnstableTest[];
  private conditions: Conditions;
  /** Every run that was in that state comes to this one. */
  private certainFrom: State | undefined;

  constructor(
    readonly mathUlps: number | undefined,
    readonly parent?: State,
    /** True in the runs that come here from the parent. */
    readonly guard: Condition = TRUE,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.root = parent?.root ?? this;
    this.cells = new Layer(parent?.cells, this.depth);
    this.judgements = new Layer(parent?.judgements, this.depth);
    this.truths = new Layer(parent?.truths, this.depth);
    this.facts = parent?.facts;
    this.assumptions = parent?.assumptions ?? 0;
    this.guardAssumptions = assumptionsOf(parent?.guardAssumptions, guard);
    this.unstable = joinUnstable(parent?.unstable ?? [], guard.unstable);
    this.conditions = parent?.conditions;
  }

  fork(guard: Condition = TRUE): State {
    return new State(this.mathUlps, this, guard);
  }

  /** This state, given that every run that was in `entry` has come to it. */
  rejoined(entry: State): State {
    const state = this.fork();
    state.certainFrom = entry;
    state.unstable = entry.unstable;
    state.guardAssumptions = entry.guardAssumptions;
    return state;
  }

  /** Neither run can be here alone. */
  get together(): boolean {
    return this.unstable.length === 0;
  }

  relyOn(...evidence: readonly Evidence[]): void {
    this.assumptions = assumptionsOf(this, ...evidence);
  }

  relyWhileGuarded(...evidence: readonly Evidence[]): void {
    this.guardAssumptions = assumptionsOf(this.guardAssumptions, ...evidence);
  }

  /** All that it takes for the runs to be here. */
  get reached(): Assumptions {
    return assumptionsOf(this, this.guardAssumptions);
  }

  read(cell: Cell): Value | undefined {
    return this.cells.get(cell) ?? cell.initial;
  }

  write(cell: Cell, value: Value): void {
    this.cells.set(cell, value);
  }

  record(term: Term, judgement: Judgement): void {
    this.judgements.set(term, judgement);
  }

  judge(term: Term): Judgement {
    return this.onRecord(term) ?? this.derive(term as Application);
  }

  operandsOf(term: Term): Judgement[] {
    return term.operands.map((operand) => this.judge(operand));
  }

  private onRecord(term: Term): Judgement | undefined {
    return term.kind === "literal" ? term.given : (this.judgements.get(term) ?? term.given);
  }

  /** For a term that was made on another path. Its operands may nest deeply, so this does not recurse. */
  private derive(target: Application): Judgement {
    const pending = [target];
    while (pending.length > 0) {
      const term = pending.at(-1)!;
      const missing = term.operands.find((operand) => !this.onRecord(operand));
      if (missing) {
        pending.push(missing as Application);
        continue;
      }
      this.record(term, rederive(term, this.operandsOf(term), this));
      pending.pop();
    }
    return this.onRecord(target)!;
  }

  /** Notes that `fact` is at least zero. */
  addFact(fact: Polynomial): void {
    this.facts = { fact, older: this.facts };
  }

  addCondition(condition: Condition): void {
    this.conditions = { condition, older: this.conditions };
  }

  /** Comparisons that hold here, the latest first. */
  knownConditions(most: number): Condition[] {
    const list: Condition[] = [];
    for (let rest = this.conditions; rest && list.length < most; rest = rest.older) list.push(rest.condition);
    return list;
  }

  /** True in the runs that come here from `ancestor`. */
  pathFrom(ancestor: State): Condition {
    let path = TRUE;
    for (let state = this as State; state.depth > ancestor.depth;) {
      const { certainFrom } = state;
      if (!certainFrom) path = and(state.guard, path);
      state = certainFrom && certainFrom.depth >= ancestor.depth ? certainFrom : state.parent!;
    }
    return path;
  }

  /** Whether no test lies on the way here. */
  get isUnconditional(): boolean {
    return this.pathFrom(this.root).kind === "constant";
  }

  cellsWrittenSince(ancestor: State): Set<Cell> {
    return this.cells.keysSince(ancestor.cells);
  }

  termsJudgedSince(ancestor: State): Set<Term> {
    return this.judgements.keysSince(ancestor.judgements);
  }
}

export function commonAncestor(a: State, b: State): State {
  while (a !== b) {
    if (a.depth > b.depth) a = a.parent!;
    else b = b.parent!;
  }
  return a;
}

/** The judgement of a term from those of its operands. It claims nothing of a run that is not at the place. */
export function rederive(term: Application, operands: readonly Judgement[], { mathUlps }: State): Judgement {
  const converts = term.operation.name === "plus" && !term.given;
  return apply(term.operation, operands, { model: term.model, mathUlps, together: false, converts }).judgement;
}
