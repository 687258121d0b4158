/** The target's cone of influence: the terms and facts that go on a tape. */
import type { Problem } from "../infer/context/refiner";
import type { Condition } from "../infer/domain/condition";
import type { Application, Term } from "../infer/domain/term";
import { SIZE } from "./tuning";

interface Cone {
  /** Operands before their users. */
  readonly terms: readonly Term[];
  /** The terms whose operands are there too. The others count as leaves. */
  readonly opened: ReadonlySet<Term>;
  readonly facts: readonly Condition[];
}

function isPlus(term: Term): term is Application {
  return term.kind === "application" && term.operation.name === "plus";
}

/** A unary plus changes nothing in either run, unless it converts to a narrower format. */
export function unwrapped(term: Term): Term {
  while (isPlus(term) && (term.given || term.model.format === "binary64")) term = term.operands[0];
  return term;
}

export function comparedIn(condition: Condition): Term[] {
  if (condition.size > SIZE.condition) return [];
  switch (condition.kind) {
    case "compare":
      return [unwrapped(condition.left), unwrapped(condition.right)];
    case "not":
      return comparedIn(condition.operand);
    case "and":
    case "or":
      return [...comparedIn(condition.left), ...comparedIn(condition.right)];
    default:
      return [];
  }
}

/** Breadth first, so that what a limit leaves out is what lies furthest from the roots. */
function gather(roots: readonly Term[], limit: number): { found: Set<Term>; opened: Set<Term> } {
  const found = new Set(roots);
  const opened = new Set<Term>();
  for (const term of found) {
    if (found.size >= limit) break;
    opened.add(term);
    for (const operand of term.operands) found.add(unwrapped(operand));
    if (term.kind === "selection") for (const compared of comparedIn(term.condition)) found.add(compared);
  }
  return { found, opened };
}

function conjuncts(facts: readonly Condition[]): Condition[] {
  const parts = new Set<Condition>();
  const pending = [...facts];
  for (let read = 0; read < SIZE.factsRead && pending.length > 0; read++) {
    const fact = pending.pop()!;
    if (fact.kind === "and") pending.push(fact.left, fact.right);
    else parts.add(fact);
  }
  return [...parts];
}

function isConstant(term: Term): boolean {
  return term.kind === "literal" || (term.kind === "application" && term.operands.every((x) => x.kind === "literal"));
}

/** A leaf's range already holds how it compares with a constant. */
function isInRanges(fact: Condition): boolean {
  const terms = comparedIn(fact);
  return terms.length === 2 && terms.some(isConstant) && terms.some((term) => term.kind === "leaf");
}

export function coneOf(problem: Problem, maxTerms: number): Cone {
  const { found, opened } = gather([unwrapped(problem.target)], maxTerms);
  const candidates = new Map(
    conjuncts(problem.facts)
      .filter((fact) => !isInRanges(fact))
      .map((fact) => [fact, gather(comparedIn(fact), SIZE.terms.fact)]),
  );
  const facts: Condition[] = [];
  // A second round takes in the facts that bear on the target only through others.
  for (let round = 0; round < 2; round++) {
    for (const [fact, cone] of candidates) {
      const related = [...cone.found].some((term) => !isConstant(term) && found.has(term));
      if (!related || facts.length >= SIZE.facts) continue;
      facts.push(fact);
      candidates.delete(fact);
      for (const term of cone.found) found.add(term);
      for (const term of cone.opened) opened.add(term);
    }
  }
  return { terms: [...found].sort((a, b) => a.id - b.id), opened, facts };
}
