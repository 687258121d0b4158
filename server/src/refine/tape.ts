/** Compiles a problem's terms to a list of nodes, operands first. */
import type { Problem } from "../infer/context/refiner";
import type { Condition } from "../infer/domain/condition";
import type { Application, Selection, Term } from "../infer/domain/term";
import { significantBits } from "../numeric/format";
import { type Interval, isPoint, magnitude } from "../numeric/interval";
import { type Assumptions, MATH_ACCURACY } from "../rules/assumptions";
import type { Judgement } from "../rules/judgement";
import { roundingModel } from "../rules/operation";
import { operation } from "../rules/operations/table";
import { bitsAfter } from "../rules/rounding";
import { memo } from "../text/memo";
import { comparedIn, coneOf, unwrapped } from "./cone";
import { foldConstants } from "./constants";
import { FastInterval } from "./fast-interval";
import { compileTest, type Guard, inequalitiesOf, type Inequality, type Test, Truth } from "./guard";
import { Kind, Node } from "./node";
import { rounderOf } from "./rounding";
import { SIZE } from "./tuning";

/** A precondition or an enclosing guard: true in any run that is at the place. */
interface Fact extends Pick<Guard, "test" | "compared" | "assumptions"> {
  readonly inequalities: readonly Inequality[];
}

export interface Tape {
  readonly nodes: readonly Node[];
  readonly target: Node;
  readonly facts: readonly Fact[];
  readonly guards: readonly Guard[];
  /** Whether it has any fact or guard. */
  readonly hasConditions: boolean;
  readonly mathUlps: number | undefined;
  judge(node: Node): Judgement;
}

const KINDS: Readonly<Record<string, Kind>> = {
  add: Kind.Add,
  subtract: Kind.Subtract,
  multiply: Kind.Multiply,
  square: Kind.Square,
  divide: Kind.Divide,
  negate: Kind.Negate,
  plus: Kind.Copy,
  fround: Kind.Copy,
  f16round: Kind.Copy,
};

export function compileTape(problem: Problem, maxTerms: number): Tape {
  const cone = coneOf(problem, maxTerms);
  const builder = new Builder();
  const { nodes, nodeOf } = builder;
  const judge = (node: Node): Judgement => (node.judgement ??= problem.judge(node.term));
  for (const term of cone.terms) {
    if (term.kind === "literal") builder.literal(term, term.given, term.error);
    else if (term.kind === "leaf" || !cone.opened.has(term)) builder.leaf(term, problem.judge(term));
    else if (term.kind === "application") builder.application(term);
    else builder.selection(term);
  }
  const facts = cone.facts.map((fact) => {
    const test = compileTest(fact, nodeOf);
    const compared = comparedIn(fact).map(nodeOf);
    return {
      test,
      compared,
      inequalities: inequalitiesOf(test, true),
      assumptions: fact.assumptions | assumedBy(compared, judge),
    };
  });
  const guards = [...builder.guards.values()];
  const hasConditions = facts.length > 0 || guards.length > 0;
  return { nodes, target: nodeOf(problem.target), facts, guards, hasConditions, mathUlps: problem.mathUlps, judge };
}

/** What the enclosures of a fact's operands assume, which the target need not. */
function assumedBy(compared: readonly Node[], judge: Tape["judge"]): Assumptions {
  let assumptions = 0;
  const below = new Set(compared);
  for (const node of below) {
    if (node.kind === Kind.Leaf) assumptions |= judge(node).assumptions;
    if (node.operation?.accuracy.kind === "approximate") assumptions |= MATH_ACCURACY;
    for (const operand of node.operands) below.add(operand);
  }
  return assumptions;
}

class Builder {
  readonly nodes: Node[] = [];
  readonly guards = new Map<Condition, Guard>();
  private readonly nodesByTerm = new Map<Term, Node>();
  private folded = 0;

  readonly nodeOf = (term: Term): Node => this.nodesByTerm.get(unwrapped(term))!;

  leaf(term: Term, judgement: Judgement, kind = Kind.Leaf): Node {
    const node = this.add(term, kind, []);
    node.judgement = judgement;
    node.bits = judgement.bits;
    return node;
  }

  literal(term: Term, given: Judgement, error: Interval): void {
    const node = this.leaf(term, given, Kind.Literal);
    if (isPoint(given.computed)) setConstant(node, given.computed.lo, error);
  }

  application(term: Application): void {
    const { operation: entry, model } = term;
    const kind = entry.jumps ? Kind.Step : (KINDS[entry.name] ?? Kind.Smooth);
    const node = this.add(term, kind, term.operands.map(this.nodeOf));
    node.operation = entry;
    const { accuracy } = entry;
    // A unary plus is on the tape only where it converts to the model's format.
    const converts = entry.name === "plus";
    if (accuracy.kind !== "exact" || converts) node.rounder = rounderOf(roundingModel(entry, model));
    const [bits, precision] = [bitsAfter(entry, node.left.bits, node.right.bits), node.rounder?.precision ?? 53];
    node.bits = Math.min(bits, precision);
    node.fits = bits <= precision;
    if (!converts && this.folded < SIZE.folded && node.operands.every((x) => Number.isFinite(x.constant))) {
      const constants = node.operands.map((operand) => operand.constant);
      const folded = foldConstants(entry, constants, model);
      if (folded) setConstant(node, folded.value, folded.error);
      this.folded++;
    }
  }

  selection(term: Selection): void {
    const arms = term.operands.map(this.nodeOf);
    const test = compileTest(term.condition, this.nodeOf);
    const corner = cornerOf(test, arms[0], arms[1]);
    const node = this.add(term, corner ? Kind.Smooth : Kind.Select, corner?.operands ?? arms);
    node.bits = Math.max(arms[0].bits, arms[1].bits);
    if (corner) {
      node.operation = operation(corner.name);
      return;
    }
    node.guard = this.guardOf(term.condition, test);
    node.guard.mayBeUnstable ||= term.discontinuity !== undefined;
  }

  private guardOf(condition: Condition, test: Test): Guard {
    return memo(this.guards, condition, () => ({
      index: this.guards.size,
      test,
      compared: comparedIn(condition).map(this.nodeOf),
      assumptions: condition.assumptions,
      whenTrue: inequalitiesOf(test, true),
      whenFalse: inequalitiesOf(test, false),
      mayBeUnstable: condition.unstable.length > 0,
      truth: Truth.Open,
    }));
  }

  private add(term: Term, kind: Kind, operands: readonly Node[]): Node {
    const node = new Node(term, kind);
    node.operands = operands;
    node.ranges = operands.map(({ value }) => value);
    node.left = operands[0] ?? node;
    node.right = operands[1] ?? node.left;
    this.nodes.push(node);
    this.nodesByTerm.set(term, node);
    return node;
  }
}

function setConstant(node: Node, value: number, error: Interval): void {
  if (!Number.isFinite(value)) return;
  node.constant = value;
  node.bits = Math.max(significantBits(value), 1);
  if (magnitude(error) > 0) node.bias = FastInterval.of(error);
}

/**
 * A selection between the operands of its own comparison is a minimum or maximum, and one between x and −x by the sign
 * of x is an absolute value. As such it is continuous, and it does not matter whether the runs part at it.
 */
function cornerOf(test: Test, whenTrue: Node, whenFalse: Node): { name: string; operands: Node[] } | undefined {
  if (test.kind === "not") return cornerOf(test.operand, whenFalse, whenTrue);
  if (test.kind !== "compare" || test.comparator === "==" || test.comparator === "!=") return undefined;
  const [{ larger, smaller }] = inequalitiesOf(test, true);
  if (whenTrue === larger && whenFalse === smaller) return { name: "max", operands: [larger, smaller] };
  if (whenTrue === smaller && whenFalse === larger) return { name: "min", operands: [larger, smaller] };
  const isZero = (node: Node): boolean => node.kind === Kind.Literal && node.constant === 0 && !node.bias;
  const negates = (node: Node, operand: Node): boolean => node.kind === Kind.Negate && node.left === operand;
  if (isZero(smaller) && whenTrue === larger && negates(whenFalse, larger)) return { name: "abs", operands: [larger] };
  if (isZero(larger) && whenFalse === smaller && negates(whenTrue, smaller))
    return { name: "abs", operands: [smaller] };
  return undefined;
}
