// Code as text, for messages.
import type { Expression, Operator } from "../../ir/expression";
import type { Term } from "../domain/term";
import { unpinned } from "../domain/terms";
import { DEEPEST_QUOTE, LONGEST_QUOTE } from "../domain/tuning";

const INFIX: Partial<Record<Operator, readonly [symbol: string, precedence: number]>> = {
  add: ["+", 1],
  subtract: ["-", 1],
  multiply: ["*", 2],
  divide: ["/", 2],
  remainder: ["%", 2],
  pow: ["**", 4],
};
const NEGATION = 3;
const ATOM = 5;

interface Printed {
  readonly text: string;
  readonly precedence: number;
}

function atom(text: string): Printed {
  return { text, precedence: text.startsWith("-") ? NEGATION : ATOM };
}

function within({ text, precedence }: Printed, least: number): string {
  return precedence >= least ? text : `(${text})`;
}

function operatorText(name: string, parts: readonly (Printed | undefined)[]): Printed | undefined {
  const [a, b] = parts;
  if (!a || parts.includes(undefined)) return undefined;
  if (name === "plus") return a;
  if (name === "negate") return { text: `-${within(a, ATOM)}`, precedence: NEGATION };
  const [symbol, precedence] = INFIX[name as Operator] ?? [];
  if (!b || !precedence) return undefined;
  const left = within(a, name === "pow" ? ATOM : precedence);
  return { text: `${left} ${symbol} ${within(b, precedence + 1)}`, precedence };
}

function callText(callee: string | undefined, parts: readonly (Printed | undefined)[]): Printed | undefined {
  return callee && !parts.includes(undefined)
    ? atom(`${callee}(${parts.map((part) => part?.text).join(", ")})`)
    : undefined;
}

function printExpression(expression: Expression, depth: number): Printed | undefined {
  if (depth > DEEPEST_QUOTE) return undefined;
  const part = (inner: Expression): Printed | undefined => printExpression(inner, depth + 1);
  switch (expression.kind) {
    case "number":
      return atom(expression.decimal);
    case "variable":
      return expression.binding.name.startsWith("(") ? undefined : atom(expression.binding.name);
    case "global":
      return atom(expression.name);
    case "this":
      return atom("this");
    case "arithmetic":
      return operatorText(expression.operator, expression.operands.map(part));
    case "member": {
      const { key } = expression;
      const object = part(expression.object);
      if (!object) return undefined;
      if (key.kind === "literal") return atom(`${within(object, ATOM)}.${key.value}`);
      const index = part(key);
      return index && atom(`${within(object, ATOM)}[${index.text}]`);
    }
    case "call":
      return callText(
        part(expression.callee)?.text,
        expression.arguments.map(({ value, spread }) => (spread ? undefined : part(value))),
      );
    default:
      return undefined;
  }
}

function printTerm(pinned: Term, depth: number): Printed | undefined {
  const term = unpinned(pinned);
  if (term.kind === "literal") return term.text === undefined ? undefined : atom(term.text);
  if (term.kind === "leaf") {
    const name = term.alias ?? term.name;
    return name === undefined || name.startsWith("(") ? undefined : atom(name);
  }
  if (term.kind === "selection" || depth > DEEPEST_QUOTE / 2) return undefined;
  const { name, label } = term.operation;
  const parts = term.operands.map((operand) => printTerm(operand, depth + 1));
  if (name === "square") return operatorText("multiply", [parts[0], parts[0]]);
  // A condition on a root or a power would only restate the trouble.
  return name === "abs" ? callText(label, parts) : name === "pow" ? undefined : operatorText(name, parts);
}

function ifShort(printed: Printed | undefined): string | undefined {
  return printed && printed.text.length <= LONGEST_QUOTE ? printed.text : undefined;
}

/** Where it is short and simple. */
export function expressionText(expression: Expression | undefined): string | undefined {
  return expression && ifShort(printExpression(expression, 0));
}

/** In the function's inputs alone, so that a `@pre` can speak of it. */
export function termText(term: Term): string | undefined {
  return ifShort(printTerm(term, 0));
}

/** `expression` between backticks, or else `fallback`. */
export function mention(expression: Expression | undefined, fallback: string): string {
  const text = expressionText(expression);
  return text === undefined ? fallback : `\`${text}\``;
}

/** To three digits. */
export function roughly(x: number): string {
  const rounded = Number(x.toPrecision(3));
  return Math.abs(rounded) >= 1e6 ? rounded.toExponential().replace("e+", "e") : String(rounded);
}
