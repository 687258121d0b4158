// Formulas as text: reads those of the rules, and writes any as JavaScript with no more parentheses than it needs.
import { MATH_CONSTANTS } from "../../numeric/exact";
import { apply, Expr } from "./expr";
import { numeral } from "./tidy";

/** How tightly each kind of expression binds. */
export const BINDING = { branch: 0, bits: 1, sum: 2, product: 3, sign: 4, power: 5, primary: 6 };

const OPERATORS = new Map<string, number>([
  ...["|", "^", "&", "<<", ">>", ">>>"].map((operator) => [operator, BINDING.bits] as const),
  ["+", BINDING.sum],
  ["-", BINDING.sum],
  ["*", BINDING.product],
  ["/", BINDING.product],
  ["%", BINDING.product],
  ["**", BINDING.power],
]);

export function isOnBits({ op }: Expr): boolean {
  return OPERATORS.get(op) === BINDING.bits || op === "imul";
}

/** It trusts its text, which is a side of a rule. */
export function parseRule(text: string): Expr {
  const tokens = text.match(/[\w.]+|\*\*|>>>|>>|<<|\S/g)!.reverse();
  const primary = (): Expr => {
    const token = tokens.pop()!;
    if (token === "-") return apply("negate", above(BINDING.sign));
    if (token === "(") return list()[0];
    if (/^\d/.test(token)) return numeral(token);
    if (tokens.at(-1) !== "(") return MATH_CONSTANTS.has(token) ? apply(token) : new Expr("variable", [], token);
    tokens.pop();
    return apply(token, ...list());
  };
  const list = (): Expr[] => [above(BINDING.branch), ...(tokens.pop() === "," ? list() : [])];
  const above = (least: number): Expr => {
    let left = primary();
    for (let binding; (binding = OPERATORS.get(tokens.at(-1)!) ?? 0) > least;)
      left = apply(tokens.pop()!, left, above(binding));
    return left;
  };
  return above(BINDING.branch);
}

/** What an operand of `parent` must bind at least as tightly as. Bit operators get theirs in parentheses, as is usual. */
export function bindingWanted({ op }: Expr, position: number): number {
  if (op === "branch") return position === 0 ? BINDING.sum : BINDING.bits;
  // `-a ** b` is a syntax error.
  if (op === "negate" || (op === "**" && position === 0)) return BINDING.primary;
  const binding = OPERATORS.get(op);
  if (binding === undefined) return BINDING.branch;
  if (binding === BINDING.bits || binding === BINDING.power) return BINDING.sign;
  return binding + Math.min(position, 1);
}

/** `own` gives the code of the parts that are not to be written afresh, and whether it needs no parentheses. */
export function written(expr: Expr, wanted: number, own: (expr: Expr) => [string, boolean] | undefined): string {
  const { op, name } = expr;
  const [kept, isPrimary] = own(expr) ?? [];
  if (kept === undefined && op === "constant") return written(expr.args[0], wanted, own);
  const operator = op === "negate" ? BINDING.sign : op === "branch" ? BINDING.branch : OPERATORS.get(op);
  const binding = kept === undefined ? (operator ?? BINDING.primary) : isPrimary ? BINDING.primary : (operator ?? 0);
  const afresh = (): string => {
    const args = expr.args.map((arg, at) => written(arg, bindingWanted(expr, at), own));
    if (op === "number") return name;
    if (op === "negate") return `-${args[0]}`;
    if (op === "branch") {
      const [pivot] = expr.args;
      const sides = pivot.op === "-" ? pivot.args.map((side) => written(side, BINDING.sum, own)) : [args[0], "0"];
      return `${sides.join(` ${name} `)} ? ${args[1]} : ${args[2]}`;
    }
    if (operator) return args.join(` ${op} `);
    return args.length > 0 ? `Math.${op}(${args.join(", ")})` : `Math.${op}`;
  };
  const text = kept ?? afresh();
  return binding >= wanted ? text : `(${text})`;
}
