// An `@assume` on a constant's declaration holds wherever the constant is read.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import { annotationsAt } from "../contracts/placement";
import { lowerAnnotationsOn } from "../contracts/statements";
import { assign, block, call, evaluate, read, returning, unknownFunction } from "../emit/build";
import type { Context } from "../emit/context";
import { rootDeclaration } from "../syntax/nodes";

/** `value`, or a call of a function that declares the constant as `value` and then makes those assumptions. */
export function withAssumptions(
  context: Context,
  declaration: ts.Node,
  binding: Binding,
  value: Expression,
): Expression {
  const statement = rootDeclaration(declaration).parent?.parent;
  if (!statement || !ts.isVariableStatement(statement)) return value;
  if (!annotationsAt(context.module, statement).some(({ annotation }) => annotation.tag === "assume")) return value;
  const { before, after } = lowerAnnotationsOn(context, statement)!;
  const own = after.filter((step) => operandsOf(step).some((operand) => mentions(operand, binding)));
  const { span } = binding;
  const steps = [...before.filter((step) => step.kind !== "claim"), evaluate(assign(span, binding, value)), ...own];
  const made = unknownFunction(span, binding.name, "");
  const body = block(span, [...steps, returning(read(span, binding))], [binding, ...context.declares]);
  const callee: Expression = { kind: "function", span, function: { ...made, parameters: [], usesThis: false, body } };
  return call(span, callee, []);
}

function operandsOf(step: Statement): Expression[] {
  if (step.kind === "assumeError") return [step.assumed.target];
  if (step.kind !== "assume") return [];
  return step.requirement.kind === "compare"
    ? [step.requirement.left, step.requirement.right]
    : [step.requirement.operand];
}

function mentions(expr: Expression, binding: Binding): boolean {
  if (expr.kind === "member") return mentions(expr.object, binding);
  if (expr.kind === "arithmetic") return expr.operands.some((operand) => mentions(operand, binding));
  if (expr.kind === "call") return expr.arguments.some(({ value }) => mentions(value, binding));
  return expr.kind === "variable" && expr.binding === binding;
}
