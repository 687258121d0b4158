import type { Binding, FunctionIR } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import type { Cause } from "../../rules/causes";
import type { Span } from "../../text/span";
import type { Index } from "./indices";
import type { Store, SummaryObject } from "./objects";
import type { Value } from "./values";

/** A place that holds a value: a variable, a field or an element. A `State` says what is in it. */
export class Cell {
  /** Its value in a state that has never written it. */
  initial: Value | undefined = undefined;
  /** Nothing can read it any more. */
  dead = false;
  binding: Binding | undefined = undefined;
  /** For the cell that says that an object exists. */
  object: SummaryObject | undefined = undefined;
  /** Set on a variable once unknown code can reach it. */
  escaped: readonly Cause[] | undefined = undefined;

  constructor(
    /** It is one and the same cell in every pass of a loop that began at or after this id. */
    readonly age: number,
    readonly store?: Store,
    public indices: readonly Index[] = [],
  ) {}
}

/** One call of a function. */
export interface Frame {
  readonly fn: FunctionIR | undefined;
  readonly receiver: Value;
  readonly result: Cell;
  /** It runs the text of the function under analysis, or of an unnamed callback in it. */
  readonly own: boolean;
  /** In a generator: the body of the loop that takes its values, and where that loop stands. */
  readonly onYield?: {
    readonly binding: Binding;
    readonly body: Statement;
    readonly scope: Scope;
    readonly depth: number;
    readonly calls: readonly Span[];
  };
}

export class Scope {
  readonly cells = new Map<Binding, Cell>();
  captured = false;

  constructor(
    readonly parent: Scope | undefined,
    readonly frame: Frame,
    readonly age: number,
    /** For a closure that a top level made: what that left in the variables that it captures. */
    private readonly stored?: (binding: Binding) => Binding | undefined,
  ) {}

  get isStored(): boolean {
    return this.stored !== undefined;
  }

  findStored(binding: Binding): Binding | undefined {
    return this.stored?.(binding) ?? this.parent?.findStored(binding);
  }

  declare(binding: Binding): Cell {
    const cell = new Cell(this.age);
    cell.binding = binding;
    this.cells.set(binding, cell);
    return cell;
  }

  find(binding: Binding): Cell | undefined {
    return this.cells.get(binding) ?? this.parent?.find(binding);
  }

  visible(): Cell[] {
    return [...this.cells.values(), ...(this.parent?.visible() ?? [])];
  }

  /** A closure keeps its variables alive after their block ends. */
  capture(): this {
    if (!this.captured) this.parent?.capture();
    this.captured = true;
    return this;
  }

  close(): void {
    if (!this.captured) for (const cell of this.cells.values()) cell.dead = true;
  }
}
