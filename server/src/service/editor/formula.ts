// Reading and writing the arithmetic that rewrites work on.
import type { SyntaxNode } from "../../frontend/formula";

/** How tightly an operator binds. Whatever has none, such as a name or a call, binds tightest. */
const SUM = 1;
export const PRODUCT = 2;
const PREFIX = 3;
const ATOM = 4;

/** Source text, and how tightly its outermost operator binds. */
export interface Formula {
  text: string;
  binding: number;
}

/** A part of a sum. */
export interface Addend {
  node: SyntaxNode;
  negative: boolean;
}

const BINDINGS: Record<string, number> = { "+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "%": PRODUCT, "**": PREFIX };
const PATH = /^[\p{ID_Continue}$#.[\]]+$/u;

function bare(node: SyntaxNode): SyntaxNode {
  return node.kind === "parenthesized" ? bare(node.children[0]) : node;
}

export function operandsOf(node: SyntaxNode, operator: string): SyntaxNode[] | undefined {
  const { kind, text, children } = bare(node);
  return kind === "binary" && text === operator ? children : undefined;
}

/** The arguments, if `node` calls `Math[name]`. */
export function mathArguments(node: SyntaxNode, name: string): SyntaxNode[] | undefined {
  const { kind, text, children } = bare(node);
  return kind === "call" && text === `Math.${name}` && children.length > 0 ? children : undefined;
}

export function isLiteral(node: SyntaxNode, value: number): boolean {
  const { kind, text } = bare(node);
  return kind === "number" && Number(text) === value;
}

/** The base and exponent of `a ** b` or `Math.pow(a, b)`. */
export function powerOf(node: SyntaxNode): SyntaxNode[] | undefined {
  const operands = operandsOf(node, "**") ?? mathArguments(node, "pow");
  return operands?.length === 2 ? operands : undefined;
}

/** Takes `a - (b + -c)` apart into `a`, `-b` and `c`. */
export function addendsOf(node: SyntaxNode, negative = false): Addend[] {
  const inner = bare(node);
  if (inner.kind === "unary" && inner.text === "-") return addendsOf(inner.children[0], !negative);
  if (inner.kind !== "binary" || (inner.text !== "+" && inner.text !== "-")) return [{ node: inner, negative }];
  const [left, right] = inner.children;
  return [...addendsOf(left, negative), ...addendsOf(right, negative !== (inner.text === "-"))];
}

export function negated(addends: Addend[]): Addend[] {
  return addends.map(({ node, negative }) => ({ node, negative: !negative }));
}

/** In parentheses, unless it binds at least as tightly as `binding`. */
export function operand({ text, binding: own }: Formula, binding: number): string {
  return own >= binding ? text : `(${text})`;
}

/** Gives nodes their text, and compares them by it. */
export class Source {
  constructor(private readonly text: string) {}

  of(node: SyntaxNode): Formula {
    const inner = bare(node);
    const text = this.text.slice(inner.span.start, inner.span.end);
    if (inner.kind === "binary") return { text, binding: BINDINGS[inner.text ?? ""] ?? 0 };
    if (inner.kind === "unary") return { text, binding: PREFIX };
    return { text, binding: inner.kind !== "other" || PATH.test(text) ? ATOM : 0 };
  }

  sum(addends: Addend[]): Formula {
    if (addends.length === 1 && !addends[0].negative) return this.of(addends[0].node);
    const text = addends.map(({ node, negative }, index) => {
      const sign = index === 0 ? (negative ? "-" : "") : negative ? " - " : " + ";
      // `-a ** b` is a syntax error.
      return sign + operand(this.of(node), sign === "-" && this.of(node).text.includes("**") ? ATOM : PRODUCT);
    });
    return { text: text.join(""), binding: addends.length === 1 ? PRODUCT : SUM };
  }

  /** `a + b`, or `a - b`. */
  sumOfTwo(a: SyntaxNode, b: SyntaxNode, negative: boolean): string {
    return this.sum([
      { node: a, negative: false },
      { node: b, negative },
    ]).text;
  }

  same(a: SyntaxNode, b: SyntaxNode): boolean {
    return this.of(a).text.replace(/\s/g, "") === this.of(b).text.replace(/\s/g, "");
  }

  /** `x`, if `node` is `x * x` or `x` to the power 2. The literal 1 is its own root. */
  rootOfSquare(node: SyntaxNode): SyntaxNode | undefined {
    if (isLiteral(node, 1)) return node;
    const factors = operandsOf(node, "*");
    if (factors) return this.same(factors[0], factors[1]) ? factors[0] : undefined;
    const power = powerOf(node);
    return power && isLiteral(power[1], 2) ? power[0] : undefined;
  }

  /** Whether it can be evaluated more often, less often or in another order, to the same effect. */
  isPure(node: SyntaxNode): boolean {
    const { kind, text = "", children } = bare(node);
    if (kind === "other") return PATH.test(this.of(node).text);
    if (kind === "call" && !/^Math\.(?!random$)\w+$/.test(text)) return false;
    if (kind === "binary" && !(text in BINDINGS)) return false;
    if (kind === "unary" && text !== "-" && text !== "+") return false;
    return children.every((child) => this.isPure(child));
  }
}
