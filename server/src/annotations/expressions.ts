// Arithmetic in annotations, with JavaScript's precedence.
import type { Span } from "../text/span";
import { quoted, refuse } from "./mistakes";
import { decimalOf } from "./numerals";
import type { SpecExpr, SpecOperator } from "./syntax";
import type { Token, Tokens } from "./tokens";
import { MAX_EXPR_DEPTH } from "./tuning";

const OPERATORS: Record<string, SpecOperator> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
  "**": "pow",
};

const NOT_NUMBERS = new Set(["null", "undefined", "true", "false", "NaN", "typeof", "in"]);

export function readExpr(tokens: Tokens, depth = 0): SpecExpr {
  let expr = readProduct(tokens, depth);
  for (let token; (token = tokens.take("+", "-"));) expr = binary(tokens, expr, token, readProduct(tokens, ++depth));
  return expr;
}

function readProduct(tokens: Tokens, depth: number): SpecExpr {
  let expr = readPower(tokens, depth);
  for (let token; (token = tokens.take("*", "/", "%"));) expr = binary(tokens, expr, token, readPower(tokens, ++depth));
  return expr;
}

function readPower(tokens: Tokens, depth: number): SpecExpr {
  checkDepth(tokens, depth);
  const sign = tokens.take("-", "+");
  if (sign) {
    const operand = readPower(tokens, depth + 1);
    if (sign.text === "+") return operand;
    return operation(tokens.since(sign.span), "negate", sign.span, [operand]);
  }
  const base = readOperand(tokens, depth);
  if (tokens.at("^")) refuse(tokens.peek().span, "Write a power with `**`, as in JavaScript.", "**");
  const power = tokens.take("**");
  if (!power) return base;
  if (base.kind === "operation" && isCoefficient(base)) {
    // As on paper, `2u ** 2` is twice the square of `u`.
    const raised = binary(tokens, base.operands[1], power, readPower(tokens, depth + 1));
    return { ...base, span: tokens.since(base.span), operands: [base.operands[0], raised] };
  }
  return binary(tokens, base, power, readPower(tokens, depth + 1));
}

/** `2u`, with no parentheses around it. */
function isCoefficient(expr: SpecExpr): boolean {
  const unit = expr.kind === "operation" ? expr.operands[1] : undefined;
  return unit?.kind === "roundoff" && unit.span.end === expr.span.end;
}

function binary(tokens: Tokens, left: SpecExpr, token: Token, right: SpecExpr): SpecExpr {
  const span = tokens.since(left.span);
  if ((token.text === "/" || token.text === "**") && isCoefficient(right)) {
    refuse(span, `${quoted(tokens.textOf(span))} is ambiguous. Write \`* u\`, or add parentheses.`);
  }
  return operation(span, OPERATORS[token.text], token.span, [left, right]);
}

export function operation(span: Span, operator: SpecOperator, operatorSpan: Span, operands: SpecExpr[]): SpecExpr {
  return { kind: "operation", span, operator, operands, operatorSpan };
}

function readOperand(tokens: Tokens, depth: number): SpecExpr {
  const token = tokens.peek();
  if (token.kind === "number") return readNumber(tokens);
  if (tokens.take("(")) {
    const inner = readExpr(tokens, depth + 1);
    tokens.refuseDecimalComma();
    tokens.expect(")");
    return { ...inner, span: tokens.since(token.span) };
  }
  const path = readPath(tokens, depth);
  if (!tokens.take("(")) return path;
  const args: SpecExpr[] = [];
  do args.push(readExpr(tokens, depth + 1));
  while (tokens.take(","));
  tokens.expect(")");
  return { kind: "call", span: tokens.since(path.span), callee: path, arguments: args };
}

function readNumber(tokens: Tokens): SpecExpr {
  const token = tokens.next();
  const number: SpecExpr = { kind: "number", span: token.span, decimal: decimalOf(token.text) };
  const unit = tokens.peek();
  if (tokens.take("u"))
    return operation(tokens.since(token.span), "multiply", unit.span, [number, { kind: "roundoff", span: unit.span }]);
  if (unit.kind === "word" && unit.text !== "in" && unit.span.start === token.span.end) {
    const advice = /^ulps?$/i.test(unit.text) ? "One ULP is at most `2u`." : "Write `*` for a product.";
    refuse(unit.span, `Only \`u\` may follow a number directly, not ${quoted(unit.text)}. ${advice}`);
  }
  return number;
}

/** A name under any fields and indices. */
export function readPath(tokens: Tokens, depth = 0): SpecExpr {
  const first = tokens.peek();
  if (first.kind !== "word" || NOT_NUMBERS.has(first.text)) tokens.expected("a number or a name");
  tokens.next();
  let path: SpecExpr = { kind: "name", span: first.span, name: first.text };
  for (; ; checkDepth(tokens, ++depth)) {
    if (tokens.take(".")) {
      if (tokens.peek().kind !== "word") tokens.expected("the name of a field");
      const { text, span } = tokens.next();
      path = { kind: "field", span: tokens.since(first.span), object: path, name: text, nameSpan: span };
    } else if (tokens.at("[") && !closesRange(tokens.peek(1))) {
      tokens.next();
      const index = readExpr(tokens, depth + 1);
      tokens.expect("]");
      path = { kind: "element", span: tokens.since(first.span), object: path, index };
    } else return path;
  }
}

/** The `[` of `x in [0, n[` opens no index. */
function closesRange(following: Token): boolean {
  return following.kind === "end" || following.text === "&&" || following.text === ",";
}

export function checkDepth(tokens: Tokens, depth: number): void {
  if (depth <= MAX_EXPR_DEPTH) return;
  refuse(tokens.whole, `This annotation is too long: it chains or nests more than ${MAX_EXPR_DEPTH} operations.`);
}
