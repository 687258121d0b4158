import type { Expression } from "../../ir/expression";
import type { FunctionIR } from "../../ir/program";
import { type Relation, satisfies } from "../../rules/comparison";
import type { Operation } from "../../rules/operation";
import { operation } from "../../rules/operations/table";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { ABANDONED, type Meter } from "../base/meter";
import type { NumberSystem } from "../numbers/number-system";
import { inspected, WrittenNumber } from "./opaque";
import type { Reading, RunState } from "./run-state";
import { ArrayValue, isNumber, type Scope, type Value } from "./values";

export interface Invocation<N> {
  receiver?: Value<N>;
  args: Value<N>[];
  span: Span;
  isAwaited?: boolean;
  /** For a generator: runs the body of the loop that takes its values. */
  onYield?: (value: Value<N>, trail: Trail | undefined) => void;
}

/** The one way back into `interpreter/` from the folders below it: for getters, callbacks and annotations. */
export interface Evaluator {
  evaluate<N>(context: Context<N>, node: Expression): Value<N>;
  call<N>(context: Context<N>, callee: Value<N>, invocation: Invocation<N>): Value<N>;
}

/** One call of a function. */
interface Frame<N> {
  readonly fn: FunctionIR | undefined;
  /** The latest call in the user's own code. */
  readonly site: Span;
  /** How many calls of the subject are under way. Above 1 it has called itself, perhaps outside its preconditions. */
  readonly activations: number;
  result: Value<N>;
  readonly onYield?: Invocation<N>["onYield"];
  /** The file whose top level this code is part of, so that what that leaves in the end is not there yet. */
  readonly loading?: string;
}

/** The calls, by their spans, and the loop passes that led to a point. Equal trails mean the same point of two runs. */
export interface Trail {
  readonly marks: readonly number[];
  readonly outer: Trail | undefined;
}

/** Where a run stands. It is passed down and never changed, so leaving a block or a call has nothing to restore. */
export class Context<N> {
  readonly numbers: NumberSystem<N>;
  readonly meter: Meter;

  constructor(
    readonly run: RunState<N>,
    readonly evaluator: Evaluator,
    readonly scope: Scope<N>,
    readonly frame: Frame<N>,
    readonly trail?: Trail,
    /** Annotations are not part of the program: they are neither observed nor subject to its `@model`. */
    readonly inAnnotation = false,
  ) {
    this.numbers = run.numbers;
    this.meter = run.meter;
  }

  with(scope: Scope<N>, frame = this.frame, trail = this.trail, inAnnotation = this.inAnnotation): Context<N> {
    return new Context(this.run, this.evaluator, scope, frame, trail, inAnnotation);
  }

  forAnnotation(scope = this.scope): Context<N> {
    return this.with(scope, this.frame, this.trail, true);
  }

  evaluate(node: Expression): Value<N> {
    return this.evaluator.evaluate(this, node);
  }

  call(callee: Value<N>, invocation: Invocation<N>): Value<N> {
    return this.evaluator.call(this, callee, invocation);
  }

  /** The place in the user's code that answers for `span`. */
  visible(span: Span): Span {
    return span.file === BUILT_IN_FILE ? this.frame.site : span;
  }

  apply(applied: Operation, operands: readonly N[], span: Span, wide = false): N {
    const result = this.numbers.apply(applied, operands, wide || this.inAnnotation);
    if (!this.inAnnotation) this.run.observer.operation?.(applied, operands, result, this.visible(span));
    return result;
  }

  compare(comparator: Relation, left: N, right: N, span: Span): boolean {
    const outcome = satisfies(comparator, this.numbers.compare(left, right));
    if (!this.inAnnotation) this.run.observer.comparison?.(left, right, outcome, this.visible(span), comparator);
    return outcome;
  }

  /** `undefined` would give NaN, but it comes of a read out of bounds, which the analysis assumes away. */
  number(value: Value<N>): N {
    if (isNumber(value)) return value;
    if (typeof value === "boolean") return this.numbers.fromDouble(Number(value));
    if (typeof value === "string") return this.spelt(Number(value));
    if (value instanceof WrittenNumber) return value.value as N;
    throw ABANDONED;
  }

  /** A number that was read from text stands for its shortest spelling. */
  spelt(value: number): N {
    return Number.isFinite(value) ? this.numbers.literal(String(value), value, true) : this.numbers.fromDouble(value);
  }

  /** The value as a double, if it is an integer. */
  integer(value: N): number | undefined {
    const nearest = this.numbers.toDouble(value);
    if (Number.isSafeInteger(nearest)) {
      return this.numbers.compare(value, this.numbers.fromDouble(nearest)) === 0 ? nearest + 0 : undefined;
    }
    if (!Number.isInteger(nearest)) return undefined;
    const whole = this.numbers.apply(operation("floor"), [value], true);
    return this.numbers.compare(value, whole) === 0 ? nearest : undefined;
  }

  isTruthy(value: Value<N>, span: Span): boolean {
    if (typeof value === "boolean") return value;
    if (!isNumber(value)) return Boolean(inspected(value));
    return !Number.isNaN(this.numbers.toDouble(value)) && this.compare("!=", value, this.run.zero, span);
  }

  holds(test: Expression): boolean {
    return this.isTruthy(this.evaluate(test), test.span);
  }

  array(elements: Value<N>[], typed?: string): ArrayValue<N> {
    this.meter.charge(elements.length);
    this.noteLength(elements.length);
    return new ArrayValue(elements, typed);
  }

  noteLength(length: number): void {
    this.run.longestArray = Math.max(this.run.longestArray, length);
  }

  record(point: string, reading: Reading<N>): void {
    const marks: number[] = [];
    for (let trail = this.trail; trail; trail = trail.outer) marks.push(...trail.marks);
    this.meter.charge(marks.length + 4 * reading.values.size + 4);
    const key = `${reading.role} ${point} ${marks.join()}`;
    this.run.readings.set(key, this.run.readings.has(key) ? { ...reading, ambiguous: true } : reading);
  }
}
