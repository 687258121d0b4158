// Statements, in a run of the top level. One that cannot be followed is skipped, and all that it may write is unknown.
import type { Label, Loop, Statement } from "../../ir/statement";
import { nodesIn } from "../../ir/walk";
import { LOAD } from "../base/tuning";
import { evaluate } from "./evaluate";
import { truthOf } from "./language";
import { Environment, type Loaded, UNDECIDED } from "./memory";
import type { Run } from "./run";

/** How a statement ends, unless it is normally. */
type Completion = undefined | { readonly label: Label } | { readonly result: Loaded };

export function executeAll(run: Run, statements: readonly Statement[], environment: Environment): Completion {
  for (const [at, statement] of statements.entries()) {
    try {
      const completion = execute(run, statement, environment);
      if (completion) return completion;
    } catch (signal) {
      if (signal !== UNDECIDED) throw signal;
      const isLast = mayLeave(statement);
      run.skip(statements.slice(at, isLast ? undefined : at + 1), environment);
      if (isLast) throw signal;
    }
  }
  return undefined;
}

/** A `throw` does not count: if it is not caught, none of the module's functions is ever called. */
function mayLeave(statement: Statement): boolean {
  const nodes = nodesIn(statement);
  const labels = new Set(nodes.map((node) => (node.kind === "block" || node.kind === "loop" ? node.label : undefined)));
  return nodes.some((node) => node.kind === "return" || (node.kind === "jump" && !labels.has(node.label)));
}

function execute(run: Run, node: Statement, environment: Environment): Completion {
  const unless = (completion: Completion, label?: Label): Completion =>
    completion && "label" in completion && completion.label === label ? undefined : completion;
  switch (node.kind) {
    case "evaluate":
      return void evaluate(run, node.expression, environment);
    case "block": {
      const inner =
        node.declares.length > 0
          ? new Environment(environment, environment.fn, environment.receiver, node.declares)
          : environment;
      return unless(executeAll(run, node.body, inner), node.label);
    }
    case "if": {
      const arm = truthOf(evaluate(run, node.test, environment)) ? node.whenTrue : node.whenFalse;
      return arm && execute(run, arm, environment);
    }
    case "loop":
      return unless(executeLoop(run, node, environment), node.label);
    case "jump":
      return node;
    case "return":
      return { result: node.value && evaluate(run, node.value, environment) };
    case "throw":
    case "try":
      throw UNDECIDED;
    case "claim":
      return undefined;
    default:
      // An `@assume` may say more of a value than running it does.
      return void run.doubts++;
  }
}

function executeLoop(run: Run, { test, body, update }: Loop, environment: Environment): Completion {
  const [{ skipped }, until] = [run, run.steps + LOAD.stepsPerLoop];
  const { length } = skipped;
  while (!test || truthOf(evaluate(run, test, environment))) {
    const completion = execute(run, body, environment) ?? (update && execute(run, update, environment));
    if (completion) return completion;
    run.spend(1);
    if (run.steps > until || skipped.length > length + LOAD.skipsPerLoop) throw UNDECIDED;
  }
  return undefined;
}
