import type { Problem } from "../../server/src/infer/context/refiner";
import type { Term } from "../../server/src/infer/domain/term";
import type { Condition } from "../../server/src/infer/domain/condition";
import { FORMATS, type Model, roundTo, ulp } from "../../server/src/numeric/format";
import { clamp, type Interval, interval, point, widen } from "../../server/src/numeric/interval";
import type { Judgement } from "../../server/src/rules/judgement";
import type { Random } from "../property/random";
import { isInput } from "./problems";
import { Doubt, type Inputs, Runs } from "./runs";

export type Box = Map<string, Interval>;

function termsIn(condition: Condition): Term[] {
  if (condition.kind === "compare") return [condition.left, condition.right];
  if (condition.kind === "not") return termsIn(condition.operand);
  return condition.kind === "and" || condition.kind === "or" ? [condition.left, condition.right].flatMap(termsIn) : [];
}

function unlessInDoubt(work: () => unknown): void {
  try {
    work();
  } catch (failure) {
    if (!(failure instanceof Doubt)) throw failure;
  }
}

/** Draws inputs that meet a problem's facts. */
export class Sampler {
  private readonly inputs = new Map<string, Judgement>();
  private readonly tests: Condition[];

  constructor(
    private readonly problem: Problem,
    private readonly model: Model,
    private readonly random: Random,
  ) {
    this.tests = [...problem.facts];
    const terms = new Set([problem.target, ...problem.facts.flatMap(termsIn)]);
    for (const term of terms) {
      if (isInput(term)) this.inputs.set(term.name, problem.judge(term));
      if (term.kind === "selection") this.tests.push(term.condition);
      for (const next of [...term.operands, ...(term.kind === "selection" ? termsIn(term.condition) : [])]) {
        terms.add(next);
      }
    }
  }

  /** A small box, often at an end of a range or where binades meet. */
  anyBox(): Box {
    const { random } = this;
    const ranges = [...this.inputs].map(([name, { computed }]): [string, Interval] => {
      const anywhere = computed.lo + random.fraction() * (computed.hi - computed.lo);
      const centre = random.pick([
        anywhere,
        anywhere,
        anywhere,
        computed.lo,
        computed.hi,
        Math.round(2 * anywhere) / 2,
      ]);
      const width = (computed.hi - computed.lo) * random.pick([0.3, 0.05, 1e-2, 1e-4, 1e-15]);
      const [lo, hi] = [centre - width * random.pick([0, 1]), centre + width * random.pick([0, 1, 1])];
      return [name, clamp(interval(lo, hi), computed)];
    });
    return new Map(ranges);
  }

  /** A tiny box in which a test changes its outcome, if bisection finds one. */
  edgeBox(): Box | undefined {
    const found: { outcomes: string; inputs: Inputs }[] = [];
    const outcomesAt = (inputs: Inputs) => String(this.tests.map((test) => new Runs(inputs).holdsComputed(test)));
    this.drawAny(new Map(), 6, (inputs) => found.push({ outcomes: outcomesAt(inputs), inputs }));
    const other = found.find(({ outcomes }) => outcomes !== found[0].outcomes);
    if (!other) return undefined;
    const ends = [found[0].inputs, other.inputs];
    const between = ([name, { computed }]: [string, { computed: number }]) =>
      [name, { computed: roundTo((computed + ends[1].get(name)!.computed) / 2, this.model), offset: 0 }] as const;
    for (let step = 0; step < FORMATS[this.model.format].precision; step++) {
      const middle = new Map([...ends[0]].map(between));
      unlessInDoubt(() => (ends[outcomesAt(middle) === found[0].outcomes ? 0 : 1] = middle));
    }
    const ranges = [...ends[0]].map(([name, { computed }]): [string, Interval] => {
      const { computed: values, ap } = this.inputs.get(name)!;
      return [name, clamp(widen(point(computed), 3 * ulp(computed, this.model.format) + ap.value), values)];
    });
    return new Map(ranges);
  }

  /** Calls `examine` on each of so many draws from the box that meets the facts. */
  draw(box: Box, count: number, examine: (runs: Runs, inputs: Inputs) => void): void {
    this.drawAny(box, count, (inputs) => {
      const runs = new Runs(inputs);
      if (this.problem.facts.every((fact) => runs.meets(fact))) examine(runs, inputs);
    });
  }

  private drawAny(box: Box, count: number, examine: (inputs: Inputs) => void): void {
    const values = () => new Map([...this.inputs].map(([name, known]) => [name, this.valueOf(known, box.get(name))]));
    for (let drawn = 0; drawn < count; drawn++) unlessInDoubt(() => examine(values()));
  }

  private valueOf({ computed: values, exact, ap, rp }: Judgement, limits: Interval = values) {
    const { random } = this;
    const { lo, hi } = clamp(clamp(limits, values), exact);
    const anywhere = random.chance(0.15) ? random.pick([lo, hi]) : lo + random.fraction() * (hi - lo);
    const computed = values.grid >= 1 ? Math.round(anywhere) : roundTo(anywhere, this.model);
    if (!(lo <= computed && computed <= hi) || computed < limits.lo || computed > limits.hi) throw new Doubt();
    const reach = Math.min(ap.value, rp.value < Infinity ? -Math.abs(computed) * Math.expm1(-rp.value) : Infinity);
    const offset = reach * 0.999999 * random.pick([1, -1, random.fraction()]);
    return { computed, offset: exact.grid < 1 && offset >= lo - computed && offset <= hi - computed ? offset : 0 };
  }
}
