// The formulas that one rule makes of another.
import { groupBy, memo, once } from "../../text/memo";
import { REWRITE_SEARCH } from "../tuning";
import { addendsOf, EVERY_CONSTANT, Expr, factorsOf, isProduct, isSum, NO_CONSTANT, partsOf } from "./expr";
import { FAMILIES, type Family, type Identity } from "./identities";
import type { Condition, Knowledge, Relation } from "./knowledge";
import { type Bindings, type Match, matches } from "./match";
import { parseRule } from "./notation";
import { multipliedOut, tidied } from "./tidy";

interface Step {
  readonly result: Expr;
  readonly action?: string;
  /** The side conditions that the analysis does not show. */
  readonly provisos: readonly Condition[];
}

interface Rule extends Omit<Family, "identities"> {
  readonly from: Expr;
  readonly to: Expr;
  readonly isSymmetric?: boolean;
  readonly when: readonly Condition[];
  readonly names: readonly [string, Expr][];
  /** The functions that a formula must have for it to fit. */
  readonly needs: readonly string[];
}

function compile({ from, to, when, names = {}, isSymmetric }: Identity, { action, simplifies }: Family): Rule {
  const alternative = (text: string): Condition[number] => {
    const [, formula, relation = "whole"] = /^(.*) (>|>=|!=) 0$/.exec(text) ?? /^isInteger\((.*)\)$/.exec(text)!;
    return { expr: parseRule(formula), relation: relation as Relation };
  };
  const pattern = parseRule(from);
  return {
    action,
    simplifies,
    isSymmetric,
    from: pattern,
    to: parseRule(to),
    when: when?.split(" && ").map((clause) => clause.split(" || ").map(alternative)) ?? [],
    names: Object.entries(names).map(([name, value]) => [name, parseRule(value)]),
    needs: partsOf(pattern).flatMap((part) =>
      part.args.length === 0 || isSum(part) || isProduct(part) ? [] : part.op,
    ),
  };
}

function kindOf(expr: Expr): string {
  return isSum(expr) ? "sum" : isProduct(expr) ? "product" : expr.op;
}

const rulesByKind = once(() => {
  const rules = FAMILIES.flatMap((family) => family.identities.map((identity) => compile(identity, family)));
  return groupBy(rules, ({ from }) => kindOf(from));
});

function rulesFor(expr: Expr, onlySimplifying: boolean): Rule[] {
  const kinds = new Set([kindOf(expr), expr.op]);
  const rules = [...kinds].flatMap((kind) => rulesByKind().get(kind) ?? []);
  const present = once(() => new Set(partsOf(expr, true).map(({ op }) => op)));
  return rules.filter((rule) => (rule.simplifies || !onlySimplifying) && rule.needs.every((op) => present().has(op)));
}

/** Applies the rules to one formula and to what they make of it. */
export class Stepper {
  /** How many operations and operands it has put together. */
  work = 0;
  private readonly known = new Map<string, Step[]>();
  private readonly constants: Map<string, Expr>;

  constructor(
    original: Expr,
    private readonly knowledge: Knowledge,
    /** Past this much work it gives only the steps that it has, since one long sum has very many. */
    private readonly limit = Infinity,
  ) {
    const constants = partsOf(original, true).filter(({ op }) => op === "constant");
    this.constants = new Map(constants.toReversed().map((constant) => [constant.key, constant]));
  }

  /** Each applies one rule, to a part for which `isAtFault` holds. */
  stepsFrom(expr: Expr, isAtFault: (part: Expr) => boolean): Step[] {
    if (expr.op === "constant" || expr.args.length === 0 || this.work > this.limit) return [];
    return memo(this.known, expr.spelling, () => [
      ...(isAtFault(expr) ? this.stepsAt(expr) : []),
      ...expr.args.flatMap((arg, at) =>
        this.stepsFrom(arg, isAtFault).map((step) => ({ ...step, result: this.around(expr, at, step.result) })),
      ),
    ]);
  }

  private stepsAt(expr: Expr): Step[] {
    const byRules = rulesFor(expr, false).flatMap((rule) => {
      const steps: Step[] = [];
      for (const match of this.work > this.limit ? [] : matches(rule.from, expr)) {
        steps.push({ result: this.applied(rule, match), action: rule.action, provisos: this.unshown(rule, match) });
        if (steps.length >= (rule.isSymmetric ? 1 : REWRITE_SEARCH.matches)) break;
      }
      return steps;
    });
    const plain = [
      tidied(expr),
      ...(isSum(expr) ? [NO_CONSTANT, EVERY_CONSTANT] : []).map((opens) => multipliedOut(expr, opens)),
    ];
    return [
      ...plain.flatMap((result) => (result ? { result: this.simplified(result), provisos: [] } : [])),
      ...byRules,
    ];
  }

  private unshown({ when }: Rule, { bindings }: Match): Condition[] {
    return when
      .map((condition) => condition.map(({ expr, relation }) => ({ expr: this.built(expr, bindings), relation })))
      .filter((condition) => !this.knowledge.shows(condition));
  }

  private applied({ to, names }: Rule, match: Match): Expr {
    const bindings = new Map(match.bindings);
    for (const [name, pattern] of names) {
      const value = this.built(pattern, bindings);
      bindings.set(name, value.op === pattern.op ? new Expr("constant", [value], name) : value);
    }
    return this.simplified(match.replaced(this.built(to, bindings)));
  }

  private built(pattern: Expr, bindings: Bindings): Expr {
    if (pattern.op === "variable") return bindings.get(pattern.name)!;
    if (pattern.args.length === 0) return pattern;
    const args = pattern.args.map((arg) => this.built(arg, bindings));
    return this.simplified(tidied(new Expr(pattern.op, args)));
  }

  /** Looks only at the top, as its operands are already simple or else the author's own. */
  private simplified(expr: Expr): Expr {
    this.work += expr.size;
    const named = expr.args.length > 0 && this.constants.get(expr.key);
    if (named) return named;
    if (expr.op === "constant") return expr;
    for (const rule of rulesFor(expr, true))
      for (const match of matches(rule.from, expr))
        if (this.unshown(rule, match).length === 0) return this.applied(rule, match);
    const hasBrackets = (): boolean =>
      addendsOf(expr).some((term) => factorsOf(term.expr).factors.some(({ base }) => isSum(base)));
    const flat = isSum(expr) && hasBrackets() ? multipliedOut(expr, NO_CONSTANT) : undefined;
    return flat && flat.size < expr.size ? flat : expr;
  }

  /** `parent` with a new operand. It keeps the author's order and grouping unless tidying it gains something. */
  private around(parent: Expr, position: number, operand: Expr): Expr {
    const kept = parent.with(parent.args.with(position, operand));
    if (this.work > this.limit) return kept;
    const tidy = this.simplified(tidied(kept));
    const isNested = kindOf(kept) === kindOf(operand) || (operand.op === "negate" && kept.args[0].op === "number");
    return tidy.size < kept.size || (isNested && tidy.size === kept.size) ? tidy : kept;
  }
}
