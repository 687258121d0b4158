// Code as text, for messages.
import type { Expression, Operator } from "../../ir/expression";
import type { FunctionIR } from "../../ir/program";
import { withPlainExponent } from "../../text/numerals";
import { BUILT_IN_FILE } from "../../text/span";
import type { Term } from "../domain/term";
import { unpinned } from "../domain/terms";
import { DEEPEST_QUOTE, LONGEST_QUOTE } from "../domain/tuning";
import type { Context } from "./context";

const INFIX: Partial<Record<Operator, readonly [symbol: string, precedence: number]>> = {
  add: ["+", 1],
  subtract: ["-", 1],
  multiply: ["*", 2],
  divide: ["/", 2],
  remainder: ["%", 2],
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
  if (name === "abs") return atom(`Math.abs(${a.text})`);
  if (name === "negate") return { text: `-${within(a, ATOM)}`, precedence: NEGATION };
  if (name === "square") return operatorText("multiply", [a, a]);
  // A condition on a root or a power would only restate the trouble.
  const [symbol, precedence] = INFIX[name as Operator] ?? [];
  if (!b || !precedence) return undefined;
  return { text: `${within(a, precedence)} ${symbol} ${within(b, precedence + 1)}`, precedence };
}

function printTerm(pinned: Term, depth: number): Printed | undefined {
  const term = unpinned(pinned);
  if (term.kind === "literal") return term.text === undefined ? undefined : atom(term.text);
  if (term.kind === "leaf") {
    const name = term.alias ?? term.name;
    return name === undefined || name.startsWith("(") ? undefined : atom(name);
  }
  if (term.kind === "selection" || depth > DEEPEST_QUOTE) return undefined;
  const parts = term.operands.map((operand) => printTerm(operand, depth + 1));
  return operatorText(term.operation.name, parts);
}

/** In the function's inputs alone, so that a `@pre` can speak of it. */
export function termText(term: Term): string | undefined {
  const text = printTerm(term, 0)?.text;
  return text !== undefined && text.length <= LONGEST_QUOTE ? text : undefined;
}

/** As it is written in `fn`'s file, on one line. A long one loses its middle. */
export function sourceText(fn: FunctionIR, { span }: Pick<Expression, "span">): string | undefined {
  if (span.file !== fn.span.file || span.file === BUILT_IN_FILE) return undefined;
  const ends = span.end - span.start > 4 * LONGEST_QUOTE ? 2 * LONGEST_QUOTE : Infinity;
  const whole = fn.fileText.slice(span.start, span.end);
  const text = (ends < Infinity ? whole.slice(0, ends) + whole.slice(-ends) : whole)
    .replace(/\s*\n\s*(?=\??\.)/g, "")
    .replace(/\s+/g, " ");
  const half = LONGEST_QUOTE / 2;
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, half).trim()} … ${text.slice(-half).trim()}` : text;
  // What the front end makes up, such as the test of a `for…of`, has the place of a whole statement.
  return /^(?:$|for\b|\(*(?:async )?function\b)|[`;]/.test(short) ? undefined : short;
}

/** `expression` between backticks, or else `fallback`. */
export function mention(cx: Context, expression: Pick<Expression, "span"> | undefined, fallback: string): string {
  const text = expression && sourceText(cx.mode.running.at(-1) ?? cx.fn, expression);
  return text === undefined ? fallback : `\`${text}\``;
}

/** To three digits. */
export function roughly(x: number): string {
  const rounded = Number(x.toPrecision(3));
  return Math.abs(rounded) >= 1e6 ? withPlainExponent(rounded.toExponential()) : String(rounded);
}
