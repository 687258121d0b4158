// Constructors for the IR that lowering spells out.
import type { Contract } from "../../ir/contract";
import type { Argument, Arithmetic, Expression, Operator } from "../../ir/expression";
import { isIndex } from "../../ir/keys";
import type { Binding, FunctionIR } from "../../ir/program";
import type { Block, Statement } from "../../ir/statement";
import type { Relation } from "../../rules/comparison";
import type { Span } from "../../text/span";
import type { SourceModule } from "../modules/source-module";
import type { Owner } from "../syntax/nodes";

type Comparison = Expression & { kind: "compare" };

export function integer(span: Span, value: number): Expression {
  return { kind: "number", span, value, decimal: String(value) };
}

export function literal(span: Span, value: string | boolean | null | undefined): Expression {
  return { kind: "literal", span, value };
}

export function read(span: Span, binding: Binding): Expression {
  return { kind: "variable", span, binding };
}

export function assign(span: Span, binding: Binding, value: Expression): Expression {
  return { kind: "assign", span, binding, value };
}

export function member(span: Span, object: Expression, key: Expression): Expression {
  return { kind: "member", span, object, key };
}

/** A read that stands for a step of iteration. */
export function iterated(span: Span, object: Expression, key: Expression): Expression {
  return { kind: "member", span, object, key, iterated: true };
}

/** The key for a property that the source names. */
export function key(span: Span, name: string): Expression {
  return isIndex(name) ? integer(span, Number(name)) : literal(span, name);
}

export function arithmetic(span: Span, operator: Operator, operatorSpan: Span, operands: Expression[]): Arithmetic {
  return { kind: "arithmetic", span, operator, operands, operatorSpan };
}

/** `value + 1` or `value - 1`, as `++` and `--` do it. */
export function increment(span: Span, operator: "add" | "subtract", operatorSpan: Span, value: Expression): Expression {
  return { ...arithmetic(span, operator, operatorSpan, [value, integer(operatorSpan, 1)]), counts: true };
}

export function compare(span: Span, comparator: Relation, left: Expression, right: Expression): Comparison {
  return { kind: "compare", span, comparator, loose: false, left, right };
}

export function sequence(span: Span, expressions: Expression[]): Expression {
  return expressions.length === 1 ? expressions[0] : { kind: "sequence", span, expressions };
}

export function call(span: Span, callee: Expression, args: Argument[], receiver?: Expression): Expression {
  return { kind: "call", span, callee, arguments: args, receiver };
}

/** A call of one of the functions that the analyses provide for the prelude and for lowering. */
export function intrinsic(name: "listOf" | "enumerableKeys", argument: Expression): Expression {
  const { span } = argument;
  return call(span, { kind: "global", span, name }, [positional(argument)]);
}

export function positional(value: Expression): Argument {
  return { value, spread: false };
}

export function unsupported(
  span: Span,
  what: string,
  operands: Expression[] = [],
  assigns: Binding[] = [],
): Expression {
  return { kind: "unsupported", span, what, operands, assigns };
}

export function evaluate(expression: Expression): Statement {
  return { kind: "evaluate", span: expression.span, expression };
}

export function block(span: Span, body: Statement[], declares: Binding[] = []): Block {
  return { kind: "block", span, declares, body };
}

export function returning(value: Expression): Statement {
  return { kind: "return", span: value.span, value, claims: [], assumed: [] };
}

export function newBinding(module: SourceModule, owner: Owner, name: string, span: Span): Binding {
  return { name, span, reassigned: false, owner: () => module.functionOf(owner) };
}

export function emptyContract(): Contract {
  return {
    preconditions: [],
    inputErrors: [],
    unknownErrors: [],
    claims: [],
    assumedConditions: [],
    assumedErrors: [],
  };
}

/** Stands for code that is out of sight: it hands `this` and its arguments to unknown code. */
export function unknownFunction(span: Span, name: string, what: string): FunctionIR {
  const rest: Binding = { name: "arguments", span, reassigned: false, owner: () => made };
  const made: FunctionIR = {
    name,
    span,
    nameSpan: span,
    fileText: "",
    parameters: [{ binding: rest, shape: { kind: "undeclared" }, rest: true }],
    arrow: false,
    thisShape: { kind: "undeclared" },
    returnShape: { kind: "undeclared" },
    locals: [],
    prologue: [],
    body: returning(unsupported(span, what, [{ kind: "this", span }, read(span, rest)])),
    captures: [],
    usesThis: true,
    contract: emptyContract(),
    claims: [],
  };
  return made;
}
