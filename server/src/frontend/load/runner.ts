import type { Binding } from "../../ir/program";
import type { Span } from "../../text/span";
import type { Loaded, Unknown } from "./memory";

/** What the language's operations and the built-ins may ask of the run that they are part of. */
export interface Runner {
  /** Throws `UNDECIDED` once the budget is spent. */
  spend(steps: number): void;
  call(callee: Loaded, receiver: Loaded, args: Loaded[], span: Span): Loaded;
  /** What the prelude has under this name. */
  builtIn(path: string): Loaded;
  /** The value of a variable of any module. */
  variable(binding: Binding): Loaded;
  /** Code out of sight gets these, and may call them at any time. */
  handOver(values: readonly Loaded[], what: string): Unknown;
}
