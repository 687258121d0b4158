import { DOUBLE, type Model } from "../../numeric/format";
import { type Interval, ZERO } from "../../numeric/interval";
import { exactNumber, type Judgement } from "../../rules/judgement";
import { judgeLiteral } from "../../rules/literal";
import { COMMUTATIVE, type Operation } from "../../rules/operation";
import { operation } from "../../rules/operations/table";
import type { Quantity } from "../../rules/polynomial";
import { range } from "../../rules/range";
import type { Span } from "../../text/span";
import type { Application, Leaf, Literal, Selection, Term } from "./term";
import { MAX_LISTED_USERS } from "./tuning";

const NO_OPERANDS: readonly Term[] = [];
const PLUS = operation("plus");

/** Makes terms, one for each distinct expression. Its ids also date cells, objects and quantities. */
export class Terms {
  lastId = 0;
  /** How many have been made. */
  leaves = 0;
  /** Whether one term has stood for two numbers that may be zeros of different signs, as `n` and `n | 0` may. */
  hasMergedZeros = false;
  private readonly literals = new Map<string, Literal>();
  /** Applications, listed under their newest operand. */
  private readonly users = new Map<Term, Application[] | Map<string, Application>>();

  nextId(): number {
    return ++this.lastId;
  }

  quantity(role: Quantity["role"], name: string, range: Interval): Quantity {
    return { id: this.nextId(), role, name, range, limited: true };
  }

  /** `decimal` may have a sign. */
  literal(decimal: string, model: Model, span?: Span, text = decimal): Literal {
    const key = model === DOUBLE ? decimal : `${decimal} ${model.format} ${model.rounding}`;
    let term = this.literals.get(key);
    if (!term) {
      const { judgement, error } = judgeLiteral(decimal, model);
      term = { kind: "literal", id: this.nextId(), operands: NO_OPERANDS, span, text, given: judgement, error };
      this.literals.set(key, term);
    }
    return term;
  }

  /** This very double, in both runs. It has no text, since a short decimal would be another number. */
  exactly(value: number): Literal {
    if (Number.isSafeInteger(value)) return this.literal(String(value), DOUBLE);
    const given = exactNumber(range(value, value));
    return { kind: "literal", id: this.nextId(), operands: [], given, error: ZERO };
  }

  leaf(given: Judgement, span?: Span, name?: string): Leaf {
    this.leaves++;
    // The fields that every element gets have their room from the start.
    return {
      kind: "leaf",
      id: this.nextId(),
      operands: NO_OPERANDS,
      span,
      given,
      name,
      element: undefined,
      spelling: undefined,
    };
  }

  /** The same number, carrying what one branch knew of it. */
  pinned(term: Term, given: Judgement): Term {
    if (term.kind === "literal" || given === term.given) return term;
    const { span } = term;
    return { kind: "application", id: this.nextId(), operands: [term], span, operation: PLUS, model: DOUBLE, given };
  }

  find(operation: Operation, operands: readonly Term[], model: Model): Application | undefined {
    const users = this.users.get(newest(operands));
    if (!Array.isArray(users)) return users?.get(keyOf(operation, operands, model));
    return users.find((user) => user.operation === operation && user.model === model && hasOperands(user, operands));
  }

  /** For an application that `find` does not know, or that must be a term of its own. */
  add(operation: Operation, operands: readonly Term[], model: Model, span?: Span): Application {
    const id = this.nextId();
    const term: Application = { kind: "application", id, operands, span, operation, model, given: undefined };
    const holder = newest(operands);
    const users = this.users.get(holder);
    const entry = (user: Application) => [keyOf(user.operation, user.operands, user.model), user] as const;
    if (!users) this.users.set(holder, [term]);
    else if (!Array.isArray(users)) users.set(...entry(term));
    else if (users.push(term) > MAX_LISTED_USERS) this.users.set(holder, new Map(users.map(entry)));
    return term;
  }
}

function newest(operands: readonly Term[]): Term {
  return operands.reduce((a, b) => (b.id > a.id ? b : a));
}

function hasOperands({ operation, operands: own }: Application, operands: readonly Term[]): boolean {
  if (own.length === operands.length && own.every((operand, index) => operand === operands[index])) return true;
  return COMMUTATIVE.has(operation.name) && own[0] === operands[1] && own[1] === operands[0];
}

function keyOf({ name }: Operation, operands: readonly Term[], { format, rounding }: Model): string {
  const ids = operands.map((operand) => operand.id);
  return `${name} ${COMMUTATIVE.has(name) ? ids.sort((a, b) => a - b) : ids} ${format} ${rounding}`;
}

export function isPin(term: Term): term is Application {
  return term.kind === "application" && term.given !== undefined;
}

/** Whether it is a selection with no discontinuity error. */
export function isSameArmInBothRuns(term: Term): term is Selection {
  return term.kind === "selection" && !term.discontinuity;
}

export function unpinned(term: Term): Term {
  while (isPin(term)) term = term.operands[0];
  return term;
}

/** The operands of `term`, if it applies the operation of this name. */
export function operandsIf(term: Term, name: string): readonly Term[] | undefined {
  return term.kind === "application" && term.operation.name === name ? term.operands : undefined;
}

/** `root` and what it is made of. Only terms whose id is past `mark` are opened. */
export function termsUnder(root: Term, mark: number): Set<Term> {
  const found = new Set([root]);
  for (const term of found) if (term.id > mark) for (const operand of term.operands) found.add(operand);
  return found;
}
