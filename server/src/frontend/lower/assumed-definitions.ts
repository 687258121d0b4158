// An `@assume` on a constant's declaration holds wherever the constant is read.
import { ts } from "ts-morph";
import { operandsOf, pathsIn, rootOf } from "../../ir/annotation-parts";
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
  const own = after.filter((step) => speaksOf(step, binding));
  const { span } = binding;
  const steps = [...before.filter((step) => step.kind !== "claim"), evaluate(assign(span, binding, value)), ...own];
  const made = unknownFunction(span, binding.name, "");
  const body = block(span, [...steps, returning(read(span, binding))], [binding, ...context.declares]);
  const callee: Expression = { kind: "function", span, function: { ...made, parameters: [], usesThis: false, body } };
  return call(span, callee, []);
}

function speaksOf(step: Statement, binding: Binding): boolean {
  const operands =
    step.kind === "assume" ? operandsOf(step.requirement) : step.kind === "assumeError" ? [step.assumed.target] : [];
  return operands
    .flatMap(pathsIn)
    .map(rootOf)
    .some((root) => root.kind === "variable" && root.binding === binding);
}
