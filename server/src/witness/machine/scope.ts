import type { Binding, FunctionIR } from "../../ir/program";
import type { Value } from "./values";

/** One call of a function. */
export interface Frame<N> {
  readonly fn: FunctionIR | undefined;
  readonly receiver: Value<N>;
  result: Value<N>;
}

const SHORT_LIST = 16;
const positions = new WeakMap<readonly Binding[], Map<Binding, number>>();

/** The variables of one block or call. Closures share it, so they see each other's writes. */
export class Scope<N> {
  constructor(
    private readonly declared: readonly Binding[],
    readonly values: Value<N>[],
    readonly parent: Scope<N> | undefined,
    readonly frame: Frame<N>,
  ) {}

  /** Where `binding` stands in `values`, or -1. */
  positionOf(binding: Binding): number {
    if (this.declared.length <= SHORT_LIST) return this.declared.indexOf(binding);
    let known = positions.get(this.declared);
    if (!known) positions.set(this.declared, (known = new Map(this.declared.map((each, index) => [each, index]))));
    return known.get(binding) ?? -1;
  }

  nested(declared: readonly Binding[], values: Value<N>[] = []): Scope<N> {
    return declared.length === 0 ? this : new Scope(declared, values, this, this.frame);
  }
}
