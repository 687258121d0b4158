// The exact value of a piece of JavaScript, by TypeScript's parser and MPFR: none of it is the product's own.
import { ts } from "ts-morph";
import { memo } from "../../server/src/text/memo";
import { EXACT_CONSTANTS, EXACT_MATH, EXACT_OPERATORS } from "../property/oracle/exact-math";
import * as real from "../property/oracle/real";

export type Values = Record<string, real.Value>;

const TESTS: Record<string, (order: number) => boolean> = {
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
  "<": (order) => order < 0,
  "!=": (order) => order !== 0,
};
const parsed = new Map<string, ts.SourceFile>();

class NoValue extends Error {}

/** `code` is a formula, a test, or constants and a `return`. `Math.` may be left out. It is "unknown" if too large to follow. */
export function exactly(code: string, given: Values): real.Value | "none" | "unknown" {
  const values = { ...given };
  const nameOf = (node: ts.Node) => (ts.isPropertyAccessExpression(node) ? node.name : (node as ts.Identifier)).text;
  const of = (node: ts.Node): real.Value => {
    const value = unchecked(node);
    if (!real.isFiniteValue(value)) throw new NoValue();
    return value;
  };
  const unchecked = (node: ts.Node): real.Value => {
    if (ts.isParenthesizedExpression(node)) return of(node.expression);
    if (ts.isNumericLiteral(node)) return real.parseDecimal(node.text);
    if (ts.isPrefixUnaryExpression(node)) return real.negate(of(node.operand));
    if (ts.isConditionalExpression(node)) return of(of(node.condition) ? node.whenTrue : node.whenFalse);
    if (ts.isCallExpression(node)) {
      const [name, args] = [nameOf(node.expression), node.arguments.map(of)];
      return name === "isInteger"
        ? Number(real.compare(real.floor(args[0]), args[0]) === 0)
        : EXACT_MATH[name](...args);
    }
    if (!ts.isBinaryExpression(node)) return values[nameOf(node)] ?? EXACT_CONSTANTS[nameOf(node)]();
    const operator = ts.tokenToString(node.operatorToken.kind)!;
    if (operator === "||") return of(node.left) || of(node.right);
    if (operator === "&&") return of(node.left) && of(node.right);
    const [left, right] = [of(node.left), of(node.right)];
    return operator in TESTS
      ? Number(TESTS[operator](real.compare(left, right)))
      : EXACT_OPERATORS[operator](left, right);
  };
  const { statements } = memo(parsed, code, () => ts.createSourceFile("code.ts", code, ts.ScriptTarget.Latest));
  try {
    for (const { declarationList } of statements.filter(ts.isVariableStatement))
      for (const { name, initializer } of declarationList.declarations) values[nameOf(name)] = of(initializer!);
    return of((statements.at(-1) as ts.ExpressionStatement).expression);
  } catch (error) {
    if (error instanceof NoValue) return "none";
    if (!real.run.abandoned) throw error;
    real.run.abandoned = false;
    return "unknown";
  }
}

/** Whether `to` has the value of `from`. Nothing where `from` has none, `when` fails, or the oracle cannot tell. */
export function agrees(from: string, to: string, when: string[], values: Values): boolean | undefined {
  const expected = exactly(from, values);
  if (typeof expected === "string" || when.some((condition) => exactly(condition, values) !== 1)) return undefined;
  const actual = exactly(to, values);
  if (typeof actual === "string") return actual === "none" ? false : undefined;
  const sizeOf = (x: real.Value) => (x === 0 ? -Infinity : real.toReal(x).magnitude);
  return sizeOf(real.subtract(expected, actual)) <= Math.max(sizeOf(expected), 0) - 80;
}
