// Runs one function on a sample: in the engine, watched, and exactly.
import { ComputedMachine } from "../oracle/computed-machine";
import { ExactMachine } from "../oracle/exact-machine";
import { JAVASCRIPT } from "../oracle/formats";
import { type Anything, type Machine, native, type Probe } from "../oracle/machine";
import { COARSE_BITS, FINE_BITS, isValue, run, type Value } from "../oracle/real";
import type { Condition } from "./contract";
import { callWith, inputsOf, type Sample, type View } from "./sample";
import type { Subject } from "./subject";

/** `return` and each parameter, after the call; nothing where the call threw. */
export type Outcome = Record<string, Anything> | undefined;

export interface Runs {
  computed: Outcome;
  exact: Outcome;
  /** The assumptions that this sample breaks, and `nonzero` or `domain` where an operation had no value. */
  events: Set<string>;
  probes?: Record<"computed" | "exact", Probe[]>;
}

const FUEL = 3000;

export function numbersIn(value: Anything, depth = 0): Value[] {
  if (isValue(value)) return [value];
  if (typeof value !== "object" || value === null || depth > 3) return [];
  return (Symbol.iterator in value ? [...value] : Object.values(value)).flatMap((part) => numbersIn(part, depth + 1));
}

export class Runner {
  private readonly watcher: ComputedMachine;
  private readonly exact = new ExactMachine();
  private readonly modules = new Map<string, Anything>();

  constructor(readonly subject: Subject) {
    this.watcher = new ComputedMachine(subject.contract.model);
  }

  /** The passes of loops and the calls that the last computed run made. */
  get steps(): number {
    return FUEL - this.watcher.fuel;
  }

  private load(machine: Machine | undefined, shared = this.subject.shared): Anything {
    const { program, path } = this.subject;
    if (!shared) return program.load(path, machine);
    const key = `${machine?.constructor.name} ${run.bits}`;
    if (!this.modules.has(key)) {
      machine?.start(1e6);
      this.modules.set(key, program.load(path, machine));
      machine?.start(FUEL);
    }
    return this.modules.get(key);
  }

  private execute(sample: Sample, machine?: Machine): Outcome {
    machine?.start(FUEL);
    try {
      const module = this.load(machine);
      for (const changer of sample.isLater ? this.subject.changers : []) module[changer]();
      const inputs = inputsOf(this.subject, sample, machine === this.exact ? "exact" : "computed", {
        module,
        globals: machine?.globals,
      });
      return { ...inputs, return: callWith(this.subject, this.subject.find(module), inputs) };
    } catch (error) {
      if (error instanceof SyntaxError) throw error;
      return undefined;
    }
  }

  /** The computed run's decisions alone, which are cheap to find. */
  decisions(sample: Sample): number[] {
    this.watcher.sloppiness = sample.sloppiness;
    this.execute(sample, this.watcher);
    return this.watcher.decisions;
  }

  /** Nothing where the oracle cannot follow the run. */
  run(sample: Sample, bits = COARSE_BITS): Runs | undefined {
    Object.assign(run, { bits: COARSE_BITS, abandoned: false });
    this.watcher.sloppiness = sample.sloppiness;
    let computed = this.execute(sample, this.watcher);
    if (run.abandoned) return undefined;
    if (this.subject.contract.model === JAVASCRIPT && sample.sloppiness === 0) {
      const watched = numbersIn(computed).join();
      // The engine throws where it lacks a newer function.
      computed = this.execute(sample) ?? computed;
      if (numbersIn(computed).join() !== watched) throw new Error("Instrumenting the program changed what it computes");
    }

    Object.assign(run, { bits, guessed: false });
    const exact = this.execute(sample, this.exact);
    if (run.guessed && bits !== FINE_BITS) return this.run(sample, FINE_BITS);
    if (run.abandoned) return undefined;
    const events = new Set(["assume", ...this.watcher.events, ...this.exact.events]);
    for (const [name, { axis, value }] of sample.coordinates) {
      // Reading a decimal counts as an operation.
      if ((axis.decimal || name === "text") && value !== 0 && Math.abs(value) <= 2 ** -1022) events.add("no-underflow");
      if (name === "text!" && value === 1) events.add("no-overflow");
    }
    if (sample.alias) events.add("no-alias");
    return { computed, exact, events, probes: { computed: this.watcher.probes, exact: this.exact.probes } };
  }

  /** Whether the preconditions hold, of the computed and the exact values. */
  allows(sample: Sample, inFloatsToo = true): boolean {
    if (this.subject.contract.conditions.length === 0) return true;
    Object.assign(run, { bits: COARSE_BITS, abandoned: false });
    const carriesError = [...sample.coordinates.values()].some(({ axis }) => axis.rp !== 0);
    const views: View[] = ["computed, held exactly", ...(carriesError ? (["exact"] as const) : [])];
    return [...(inFloatsToo ? (["computed"] as const) : []), ...views].every((view) => this.holds(sample, view));
  }

  private holds(sample: Sample, view: View): boolean {
    const { subject } = this;
    const machine = view === "computed" ? undefined : this.exact;
    const module = this.load(machine, true);
    const inputs = inputsOf(subject, sample, view, { module, globals: machine?.globals });
    const lengths = [...sample.coordinates].filter(([name]) => name.endsWith(".length")).map(([, { value }]) => value);
    const longest = Math.max(4, ...lengths);
    return subject.findConditions(module).every((code, index) => {
      const condition = subject.contract.conditions[index];
      const [rows, columns] = ["i", "j"].map((free) =>
        `${condition.left} ${condition.right}`.includes(`[${free}`) ? longest : 1,
      );
      for (let at = 0; at < rows * columns; at++) {
        this.exact.start(FUEL);
        let sides: unknown[];
        try {
          sides = callWith(subject, code, inputs)(at % rows, Math.floor(at / rows));
        } catch {
          continue; // An element that does not exist.
        }
        if (rows * columns > 1 && (this.exact.events.has("in-bounds") || sides.some(Number.isNaN))) continue;
        const [lefts, rights] = sides.map((side) => numbersIn(side));
        if (!lefts.every((a) => rights.every((b) => this.compares(condition, a, b)))) return false;
      }
      return true;
    });
  }

  private compares({ left, comparator, right }: Condition, a: Value, b: Value): boolean {
    if (comparator === "integer") return this.exact.globals.Number.isInteger(a);
    // A closed end also admits the double nearest to it.
    if (["<=", ">=", "=="].includes(comparator) && (a === Number(right) || b === Number(left))) return true;
    return typeof a === "number" && typeof b === "number"
      ? native(comparator)(a, b)
      : this.exact.compare(comparator, a, b);
  }
}
