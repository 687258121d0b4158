import type { Binding } from "../../ir/program";
import type { Block, Label, Loop, Statement } from "../../ir/statement";
import { THROWN } from "../base/meter";
import { readClaim, readGiven } from "../contracts/annotations";
import { enforce } from "../contracts/requirements";
import { writeVariable } from "../language/variables";
import type { Context } from "../runtime/context";
import type { Value } from "../runtime/values";

/** How a statement ends: normally, by a jump to a label, or by returning the frame's `result`. */
type Completion = undefined | Label | "return";

export function execute<N>(context: Context<N>, node: Statement): Completion {
  const depth = context.meter.enter();
  const completion =
    node.kind === "if" && node.test.kind === "compare" && node.test.left.kind === "call" && node.test.left.onYield
      ? leaving(context, node)
      : dispatch(context, node);
  context.meter.unwind(depth);
  return completion;
}

function dispatch<N>(context: Context<N>, node: Statement): Completion {
  switch (node.kind) {
    case "evaluate":
      context.evaluate(node.expression);
      return undefined;
    case "block":
      return executeBlock(context, node);
    case "if": {
      const branch = context.holds(node.test) ? node.whenTrue : node.whenFalse;
      return branch && execute(context, branch);
    }
    case "loop":
      return executeLoop(context, node);
    case "jump":
      return node.label;
    case "return":
      context.frame.result = node.value && context.evaluate(node.value);
      for (const assumed of node.assumed) readGiven(context, assumed);
      for (const claim of node.claims) readClaim(context, claim);
      return "return";
    case "throw":
      context.evaluate(node.value);
      throw THROWN;
    case "try":
      return executeTry(context, node);
    case "claim":
      readClaim(context, node.claim);
      return undefined;
    case "assumeError":
      readGiven(context, node.assumed);
      return undefined;
    case "assume":
      enforce(context, node.requirement);
      return undefined;
  }
}

/** Carries a `break` or `return` out through the generator whose values the loop takes. */
class Departure {
  constructor(
    readonly frame: object,
    readonly completion: Completion,
  ) {}
}

export function executeAtYield<N>(
  context: Context<N>,
  { binding, body }: { binding: Binding; body: Statement },
  value: Value<N>,
): void {
  writeVariable(context, binding, value);
  const completion = execute(context, body);
  if (completion !== undefined) throw new Departure(context.frame, completion);
}

function leaving<N>(context: Context<N>, node: Statement): Completion {
  try {
    return dispatch(context, node);
  } catch (signal) {
    if (!(signal instanceof Departure) || signal.frame !== context.frame) throw signal;
    return signal.completion;
  }
}

function executeBlock<N>(outer: Context<N>, node: Block): Completion {
  const context = node.declares.length === 0 ? outer : outer.with(outer.scope.nested(node.declares));
  for (const statement of node.body) {
    const completion = execute(context, statement);
    if (completion !== undefined) return completion === node.label ? undefined : completion;
  }
  return undefined;
}

function executeLoop<N>(outer: Context<N>, node: Loop): Completion {
  const passes = [0];
  const context = outer.with(outer.scope, outer.frame, { marks: passes, outer: outer.trail });
  let completion: Completion;
  while (completion === undefined) {
    for (const invariant of node.invariants) readClaim(context, invariant);
    if (node.test && !context.holds(node.test)) break;
    completion = execute(context, node.body) ?? (node.update && execute(context, node.update));
    passes[0]++;
  }
  return completion === node.label ? undefined : completion;
}

function executeTry<N>(context: Context<N>, node: Statement & { kind: "try" }): Completion {
  let completion = attempt(context, node.body);
  if (completion === "throw" && node.handler) completion = attempt(context, node.handler);
  const { result } = context.frame;
  const overriding = node.finalizer && execute(context, node.finalizer);
  if (overriding !== "return") {
    // A `return` that the finalizer cancels, or that was cancelled inside it, leaves no result behind.
    context.frame.result = overriding === undefined && completion === "return" ? result : undefined;
  }
  if (overriding !== undefined) return overriding;
  if (completion === "throw") throw THROWN;
  return completion;
}

function attempt<N>(context: Context<N>, node: Statement): Completion | "throw" {
  const depth = context.meter.enter();
  try {
    return dispatch(context, node);
  } catch (error) {
    if (error !== THROWN) throw error;
    return "throw";
  } finally {
    context.meter.unwind(depth);
  }
}
