// A guess at what a call costs, from the callee's text. It spares most callees a run that would only find them small.
import type { Expression } from "../../ir/expression";
import type { FunctionIR } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import { SHARED_CALL_STEPS, STEPS_PER_NODE } from "../domain/tuning";

const SIZES = new WeakMap<FunctionIR, number>();
/** The parts of a node that are no code of its own. */
const SKIPPED = /[sS]pan$|^(binding|declares|assigns|class|claims?|assumed|invariants|requirement)$/;

export function mayBeLarge(fn: FunctionIR): boolean {
  return sizeOf(fn) * STEPS_PER_NODE > SHARED_CALL_STEPS;
}

/** Its nodes, with those of the functions that it names. A loop, a callback or a recursion may take any time. */
function sizeOf(fn: FunctionIR): number {
  if (SIZES.has(fn)) return SIZES.get(fn)!;
  SIZES.set(fn, Infinity);
  let size = 0;
  for (const pending: unknown[] = [fn.body]; pending.length > 0 && size * STEPS_PER_NODE <= SHARED_CALL_STEPS;) {
    const node = pending.pop() as Expression | Statement | undefined;
    if (typeof node !== "object" || !node) continue;
    const callee = node.kind === "call" && node.callee.kind === "variable" && node.callee.binding.definition?.();
    if (callee && callee.kind === "function") size += sizeOf(callee.function);
    size += node.kind === "loop" || node.kind === "function" ? Infinity : node.kind ? 1 : 0;
    for (const [key, part] of Object.entries(node)) if (!SKIPPED.test(key)) pending.push(part);
  }
  SIZES.set(fn, size);
  return size;
}
