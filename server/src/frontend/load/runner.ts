import type { Binding } from "../../ir/program";
import type { Span } from "../../text/span";
import type { Loaded, LoadedObject, Unknown } from "./memory";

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
  /** This member is written, of an object that is not known. */
  writeUnknown(name: string): void;
  /** A built-in that is not followed may call it now. */
  mayCall(callee: LoadedObject, receiver: LoadedObject): void;
  /** Whether a module that has started names this well-known symbol. */
  mayUse(symbol: string): boolean;
  /** The paths of what the program may have put on built-ins. The last name is `*` where it cannot be told. */
  readonly additions: Set<string>;
}

export type Native = (run: Runner, receiver: Loaded, args: Loaded[], span: Span) => Loaded;
