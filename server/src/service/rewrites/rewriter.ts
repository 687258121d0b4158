// The other ways to write one function's formulas that seem worth an analysis. None of them has been tried.
import { type Formula, formulasOf, type SyntaxNode } from "../../frontend/formula";
import { runsOverridable } from "../../frontend/formula-inputs";
import { prelude } from "../../frontend/prelude";
import type { Subject } from "../../frontend/subject";
import { infer } from "../../infer/infer";
import type { Judgement } from "../../rules/judgement";
import { ANY_RANGE, type Range, tightened } from "../../rules/range";
import { memo, once } from "../../text/memo";
import { type Stretch, touches } from "../../text/span";
import type { AnalysisOptions } from "../analysis";
import { MAX_REWRITTEN_FORMULAS, REWRITE_SEARCH } from "../tuning";
import { collapses, roundsOnPurpose } from "./deliberate";
import { Estimator } from "./estimate";
import { Expr, partsOf } from "./expr";
import { CLAMPS, FAMILIES } from "./identities";
import { type Condition, Knowledge } from "./knowledge";
import { parseRule } from "./notation";
import { parseNumeral } from "./rational";
import { samplesFor } from "./samples";
import { FormSearch } from "./search";
import { shiftsOf } from "./shift";
import { Writer, type Writing } from "./write";

export interface Rewrite extends Writing {
  /** What it does, to begin a title: `Use Math.expm1`. */
  action: string;
  /** Conditions that the analysis does not show. With none, the exact result stays the same wherever there was one. */
  provisos: string[];
}

export interface Candidate extends Rewrite {
  /** A guess, in bits. */
  gain: number;
  /** Where its formula starts. */
  formula: number;
  /** Whether the provisos are shown in a copy of the function that only has more annotations. */
  isShownBy(other: Rewriter): boolean;
}

interface Hints {
  /** The inputs of a call that goes wrong, by their paths. */
  example?: ReadonlyMap<string, number>;
  /** It is one of thousands of functions with a warning, most of which no rewrite can help. */
  isSurvey?: boolean;
}

export class Rewriter {
  /** In the steps of the forward pass. */
  work = 0;
  private readonly found = new Map<Formula, Candidate[]>();
  private readonly shifts = once((): Candidate[] =>
    shiftsOf(this.subject).map((writing) => ({
      ...writing,
      action: "Shift before Math.exp",
      gain: Infinity,
      formula: writing.span.start,
      isShownBy: () => writing.provisos.length === 0,
    })),
  );
  private readonly judgements = once(() => this.observe());

  constructor(
    readonly subject: Subject,
    readonly options: Pick<AnalysisOptions, "range" | "mathUlps">,
    private readonly hints: Hints = {},
  ) {}

  private get effort(): keyof typeof REWRITE_SEARCH.work {
    return this.hints.isSurvey ? "survey" : "usual";
  }

  /** For the formulas that have the place in them, or in one of their constants. The likeliest come first. */
  at(place: Stretch): Candidate[] {
    const hasPlace = ({ span, operands, constant }: SyntaxNode): boolean =>
      touches(span, place) || [...operands, ...(constant ? [constant.value] : [])].some(hasPlace);
    // An overflow in a softmax shows only further down, where it divides.
    const shifts = this.shifts().filter(({ span }) => span.start <= place.end);
    return [...shifts, ...this.among(formulasOf(this.subject).filter(({ root }) => hasPlace(root)))];
  }

  everywhere(): Candidate[] {
    return [...this.shifts(), ...this.among(formulasOf(this.subject))];
  }

  /** Each keeps an argument at the place inside its function's domain. */
  clampsAt(place: Stretch): Rewrite[] {
    return formulasOf(this.subject).flatMap((formula) => {
      const whole = exprOf(formula.root, false);
      const calls = partsOf(whole).filter(({ source }) => touches(source!.span, place));
      return calls.toReversed().flatMap((call) => {
        const clamp = CLAMPS.find(({ from }) => from === `${call.op}(a)`);
        const filled = (expr: Expr): Expr => (expr.op === "variable" ? call.args[0] : expr.with(expr.args.map(filled)));
        const writing = clamp && new Writer(this.subject, formula).write(whole, call, filled(parseRule(clamp.to)));
        return writing ? { ...writing, action: `Clamp the argument of Math.${call.op}`, provisos: [] } : [];
      });
    });
  }

  /** The best of each formula come before the second best of any. */
  private among(formulas: readonly Formula[]): Candidate[] {
    const lists: Candidate[][] = [];
    // The analysis is no part of what the searches may spend.
    if (formulas.length > 0) this.judgements();
    const limit = this.work + REWRITE_SEARCH.work[this.effort] * MAX_REWRITTEN_FORMULAS;
    for (const formula of formulas) {
      if (lists.length >= MAX_REWRITTEN_FORMULAS || this.work > limit) break;
      const list = memo(this.found, formula, () => this.search(formula));
      if (list.length > 0) lists.push(list);
    }
    return lists
      .flatMap((list) => list.map((candidate, rank) => ({ candidate, rank })))
      .sort((a, b) => a.rank - b.rank || b.candidate.gain - a.candidate.gain)
      .map(({ candidate }) => candidate);
  }

  private search(formula: Formula): Candidate[] {
    const { whole, hasEffects } = readFormula(formula);
    // The rules are identities over the reals, and `Infinity / Infinity` is not 1.
    if (formula.meetsInfinity()) return [];
    const doubts = once(() => formula.doubtfulReads().map((read) => `Number.isFinite(${read})`));
    const position = formulasOf(this.subject).indexOf(formula);
    const writer = new Writer(this.subject, hasEffects ? { ...formula, room: undefined } : formula);
    return this.numericParts(whole).flatMap((part, index) => {
      if (roundsOnPurpose(part)) return [];
      const estimator = new Estimator(samplesFor(part, this.rangesIn(part), this.hints.example));
      const isAdmissible = (expr: Expr): boolean => !hasEffects || inputOrder(expr) === inputOrder(part);
      const work = REWRITE_SEARCH.work[this.effort];
      const search = new FormSearch(part, { knowledge: this.knowledgeOf(part), estimator, work, isAdmissible });
      const forms = search.run().slice(0, REWRITE_SEARCH.results);
      this.work += search.work + part.size;
      if (forms.some(({ expr }) => collapses(part, expr))) return [];
      return forms.flatMap(({ expr, actions, provisos, gain }) => {
        const writing = writer.write(whole, part, expr);
        if (!writing) return [];
        return {
          ...writing,
          action: FAMILIES.find(({ action }) => action && actions.includes(action))?.action ?? "Rearrange the formula",
          provisos: [...provisos.map((proviso) => writer.condition(proviso)), ...doubts()],
          gain,
          formula: formula.root.span.start,
          isShownBy: (other: Rewriter) => other.shows(provisos, position, index, part),
        };
      });
    });
  }

  private shows(conditions: readonly Condition[], position: number, index: number, like: Expr): boolean {
    const formula = formulasOf(this.subject).at(position);
    if (!formula || formula.doubtfulReads().length > 0) return false;
    const part = this.numericParts(readFormula(formula).whole).at(index);
    return part?.spelling === like.spelling && conditions.every((each) => this.knowledgeOf(part).shows(each));
  }

  private knowledgeOf(part: Expr): Knowledge {
    // The analysis follows the method that it sees, and a subclass in another file may have its own.
    const isOpen = this.subject.module.derive(runsOverridable, this.subject.node);
    return Knowledge.of(part, (each) => (isOpen ? undefined : this.judgementOf(each)));
  }

  /** For drawing samples, where it does no harm if an assumption fails. */
  private rangesIn(formula: Expr): (part: Expr) => Range {
    const ranges = new Map<string, Range>();
    for (const part of partsOf(formula, true))
      ranges.set(part.key, tightened(ranges.get(part.key) ?? ANY_RANGE, this.judgementOf(part)?.exact ?? ANY_RANGE));
    return ({ key }) => ranges.get(key) ?? ANY_RANGE;
  }

  /** The largest parts in which all is a number, and so no `+` joins text. */
  private numericParts(expr: Expr): Expr[] {
    if (expr.args.length === 0 || expr.op === "constant") return [];
    const isNumber = (part: Expr): boolean =>
      part.op === "number" || (part.op === "negate" && part.args[0].op === "number") || !!this.judgementOf(part);
    return partsOf(expr, true).every(isNumber) ? [expr] : expr.args.flatMap((arg) => this.numericParts(arg));
  }

  private judgementOf({ source }: Expr): Judgement | undefined {
    return source && this.judgements().get(`${source.valueSpan.start} ${source.valueSpan.end}`);
  }

  private observe(): Map<string, Judgement> {
    const { subject } = this;
    if (subject.isBroken || subject.faults().length > 0) return new Map();
    const { range, mathUlps } = this.options;
    const { observed, work } = infer(subject.ir, { prelude, range, mathUlps, observe: true });
    this.work += work;
    const numbers = observed.filter(({ kind, mayBeNoNumber }) => kind === "expression" && !mayBeNoNumber);
    return new Map(numbers.map(({ span, value }) => [`${span.start} ${span.end}`, value.judgement]));
  }
}

function readFormula({ root }: Formula): { whole: Expr; hasEffects: boolean } {
  const hasEffect = ({ kind, operands }: SyntaxNode): boolean => kind === "effect" || operands.some(hasEffect);
  const hasEffects = hasEffect(root);
  return { whole: exprOf(root, hasEffects), hasEffects };
}

/** Where code with effects runs in between, two reads of one name may differ, and each is an input of its own. */
function exprOf(root: SyntaxNode, hasEffects: boolean): Expr {
  let count = 0;
  const read = (node: SyntaxNode): Expr => {
    const { kind, text, operands, constant } = node;
    if (kind === "operation") return new Expr(text, operands.map(read), "", node);
    if (kind === "number" && parseNumeral(text)) return new Expr("number", [], text, node);
    if (constant && !hasEffects) return new Expr("constant", [read(constant.value)], text, node);
    return new Expr("input", [], hasEffects ? `${text} ${count++}` : text, node);
  };
  return read(root);
}

function inputOrder(expr: Expr): string {
  const parts = partsOf(expr, true);
  return parts.flatMap(({ op, name }) => (op === "input" || op === "branch" ? name : [])).join("\n");
}
