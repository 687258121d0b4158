// `switch`, as `if`s in a labelled block.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Statement } from "../../ir/statement";
import { block, compare, evaluate } from "../emit/build";
import type { Context, JumpTarget } from "../emit/context";
import { lowerExpression } from "./expressions";
import { hoistFunctions, lowerStatement } from "./statements";

/** The clauses that share one run of statements. */
interface Arm {
  tests: Expression[];
  isDefault: boolean;
  body: Statement;
  fallsThrough: boolean;
}

export function lowerSwitch(context: Context, node: ts.SwitchStatement, names: string[]): Statement {
  const span = context.span(node);
  const label = context.newLabel();
  const target: JumpTarget = { names, kind: "switch", breaks: label };
  const { clauses } = node.caseBlock;
  const declares = context.bindingsOf(context.scopeOf(node.caseBlock));
  const lowered = context.inBlock(span, declares, (out) => {
    const steps: Expression[] = [];
    const value = lowerExpression(context, node.expression);
    // Testing the variable itself lets an analysis learn of it, and no literal can change it.
    const direct =
      value.kind === "variable" &&
      clauses.every((clause) => ts.isDefaultClause(clause) || ts.isLiteralExpression(clause.expression));
    const discriminant = direct ? value : context.spill(value, steps);
    out.push(...steps.map(evaluate));
    const statements = clauses.flatMap((clause) => clause.statements);
    hoistFunctions(context, statements, out);
    const arms = context.asTarget(target, () => armsOf(context, clauses, discriminant));
    const flat = arms.slice(0, -1).every(({ fallsThrough, isDefault }) => !fallsThrough && !isDefault);
    for (const statement of flat ? flatArms(arms) : nestedArms(context, arms, label)) out.push(statement);
  });
  return { ...lowered, label };
}

function armsOf(context: Context, clauses: readonly ts.CaseOrDefaultClause[], discriminant: Expression): Arm[] {
  const arms: Arm[] = [];
  let [tests, isDefault] = [[] as Expression[], false];
  for (const clause of clauses) {
    if (ts.isDefaultClause(clause)) isDefault = true;
    else
      tests.push(
        compare(context.span(clause.expression), "==", discriminant, lowerExpression(context, clause.expression)),
      );
    if (clause.statements.length === 0 && clause !== clauses.at(-1)) continue;
    const body: Statement[] = [];
    for (const statement of clause.statements) lowerStatement(context, statement, body);
    const fallsThrough = !endsInJump(clause.statements);
    arms.push({ tests, isDefault, body: block(context.span(clause), body), fallsThrough });
    [tests, isDefault] = [[], false];
  }
  return arms;
}

function endsInJump(statements: readonly ts.Statement[]): boolean {
  const last = statements.at(-1);
  if (!last) return false;
  if (ts.isBlock(last)) return endsInJump(last.statements);
  return ts.isBreakOrContinueStatement(last) || ts.isReturnStatement(last) || ts.isThrowStatement(last);
}

/** Balanced, so that many cases do not nest deeply. */
function anyOf(tests: Expression[]): Expression {
  if (tests.length === 1) return tests[0];
  const [left, right] = [anyOf(tests.slice(0, tests.length >> 1)), anyOf(tests.slice(tests.length >> 1))];
  return { kind: "logical", span: { ...left.span, end: right.span.end }, operator: "||", left, right };
}

/** Where no arm runs into the next, and only the last may be the default. */
function flatArms(arms: Arm[]): Statement[] {
  return arms.flatMap(({ tests, isDefault, body }): Statement[] => {
    if (!isDefault) return [{ kind: "if", span: body.span, test: anyOf(tests), whenTrue: body }];
    return tests.length > 0 ? [evaluate(anyOf(tests)), body] : [body];
  });
}

/** Each arm follows a block, and the innermost block jumps out of the one whose arm is chosen. */
function nestedArms(context: Context, arms: Arm[], exit: number): Statement[] {
  const labels = arms.map(() => context.newLabel());
  const { span } = arms[0].body;
  let inner = arms.flatMap(({ tests, body }, index): Statement[] => {
    const whenTrue: Statement = { kind: "jump", span: body.span, label: labels[index] };
    return tests.length > 0 ? [{ kind: "if", span: body.span, test: anyOf(tests), whenTrue }] : [];
  });
  inner.push({ kind: "jump", span, label: labels[arms.findIndex(({ isDefault }) => isDefault)] ?? exit });
  arms.forEach(({ body }, index) => (inner = [{ ...block(span, inner), label: labels[index] }, body]));
  return inner;
}
