import type { Expression } from "../../ir/expression";
import type { Statement } from "../../ir/statement";
import type { Span } from "../../text/span";
import type { Frame, Scope } from "../domain/scope";
import type { Reference, Value } from "../domain/values";
import type { HeapContext } from "../heap/heap";

/**
 * The one way back into the interpreter, for the folders below `control/`: a built-in calls its callback, an annotation
 * is evaluated, a loop runs its body. Each method runs in this context's mode, and throws `DEAD` if no run gets through.
 */
export interface Evaluator extends HeapContext {
  evaluate(expression: Expression, scope: Scope): Value;
  execute(statement: Statement, scope: Scope): void;
  call(callee: Value, receiver: Value | undefined, args: Arguments, span: Span): Value;
}

export interface Arguments {
  readonly values: readonly Value[];
  /** An array of unknown length that is spread after them. */
  readonly spread?: Reference;
  /** As written, for messages. */
  readonly expressions?: readonly Expression[];
  readonly callee?: Expression;
  readonly isAwaited?: boolean;
  readonly onYield?: Frame["onYield"];
}
