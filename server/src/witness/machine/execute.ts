import type { Block, Label, Loop, Statement } from "../../ir/statement";
import { readClaim, readGiven } from "./annotations";
import { evaluate, holds } from "./evaluate";
import type { Machine } from "./machine";
import { enforce } from "./requirements";
import type { Scope } from "./scope";

/** Stands for whatever the program throws: the IR gives no handler the value. */
export const THROWN = new Error("the program threw");

/** How a statement ends: normally, by a jump to a label, or by returning the frame's `result`. */
type Completion = undefined | Label | "return";

export function execute<N>(machine: Machine<N>, node: Statement, scope: Scope<N>): Completion {
  const depth = machine.enter();
  const completion = dispatch(machine, node, scope);
  machine.unwind(depth);
  return completion;
}

function dispatch<N>(machine: Machine<N>, node: Statement, scope: Scope<N>): Completion {
  switch (node.kind) {
    case "evaluate":
      evaluate(machine, node.expression, scope);
      return undefined;
    case "block":
      return executeBlock(machine, node, scope);
    case "if": {
      const branch = holds(machine, node.test, scope) ? node.whenTrue : node.whenFalse;
      return branch && execute(machine, branch, scope);
    }
    case "loop":
      return executeLoop(machine, node, scope);
    case "jump":
      return node.label;
    case "return":
      scope.frame.result = node.value && evaluate(machine, node.value, scope);
      for (const assumed of node.assumed) readGiven(machine, assumed, scope);
      for (const claim of node.claims) readClaim(machine, claim, scope);
      return "return";
    case "throw":
      evaluate(machine, node.value, scope);
      throw THROWN;
    case "try":
      return executeTry(machine, node, scope);
    case "claim":
      readClaim(machine, node.claim, scope);
      return undefined;
    case "assumeError":
      readGiven(machine, node.assumed, scope);
      return undefined;
    case "assume":
      enforce(machine, node.requirement, scope);
      return undefined;
  }
}

function executeBlock<N>(machine: Machine<N>, node: Block, outer: Scope<N>): Completion {
  const scope = outer.nested(node.declares);
  for (const statement of node.body) {
    const completion = execute(machine, statement, scope);
    if (completion !== undefined) return completion === node.label ? undefined : completion;
  }
  return undefined;
}

function executeLoop<N>(machine: Machine<N>, node: Loop, scope: Scope<N>): Completion {
  const pass = machine.trail.push(0) - 1;
  let completion: Completion;
  while (completion === undefined) {
    for (const invariant of node.invariants) readClaim(machine, invariant, scope);
    if (node.test && !holds(machine, node.test, scope)) break;
    completion = execute(machine, node.body, scope) ?? (node.update && execute(machine, node.update, scope));
    machine.trail[pass]++;
  }
  machine.trail.pop();
  return completion === node.label ? undefined : completion;
}

function executeTry<N>(machine: Machine<N>, node: Statement & { kind: "try" }, scope: Scope<N>): Completion {
  let completion = attempt(machine, node.body, scope);
  if (completion === "throw" && node.handler) completion = attempt(machine, node.handler, scope);
  const { result } = scope.frame;
  const overriding = node.finalizer && execute(machine, node.finalizer, scope);
  if (overriding !== "return") {
    // A `return` that the finalizer cancels, or that was cancelled inside it, leaves no result behind.
    scope.frame.result = overriding === undefined && completion === "return" ? result : undefined;
  }
  if (overriding !== undefined) return overriding;
  if (completion === "throw") throw THROWN;
  return completion;
}

function attempt<N>(machine: Machine<N>, node: Statement, scope: Scope<N>): Completion | "throw" {
  const { site, activations } = machine;
  const trailLength = machine.trail.length;
  const depth = machine.enter();
  try {
    return dispatch(machine, node, scope);
  } catch (error) {
    if (error !== THROWN) throw error;
    machine.site = site;
    machine.activations = activations;
    machine.trail.length = trailLength;
    return "throw";
  } finally {
    machine.unwind(depth);
  }
}
