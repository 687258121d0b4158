// A diagnostic that says what is wrong, and does not yet say what to do.
import type { Cause } from "../../rules/causes";
import type { Span } from "../../text/span";
import type { Found } from "../../witness/base/witness";
import type { Diagnostic } from "../analysis";

export interface Draft extends Pick<Cause, "advice" | "guesses" | "isWhole"> {
  readonly diagnostic: Diagnostic;
  /** The operation that it is about, which may lie in a callee. */
  readonly origin: Span;
  /** Where another way to write the formula may help, the likeliest first. */
  readonly rewriteAt?: readonly Span[];
  /** Only rounding takes an argument out of its domain there. */
  readonly mayClamp?: boolean;
  /** For a failed claim: its position among the function's. */
  readonly claim?: number;
  /** For a failed `@decimal` claim: the operation that gives its number. */
  readonly roundAt?: Span;
  /** For a failed claim: it depends on something unknown, and the warning about that says what to do. */
  readonly waitsOnWarning?: boolean;
  readonly decimals?: Found["decimals"];
}
