// Other ways to write a formula. Each has the same exact value wherever the original has one; whether it is computed
// more accurately is for the analysis to say.
import type { SyntaxNode } from "../../frontend/formula";
import * as formula from "./formula";
import { PRODUCT, type Source, type Addend } from "./formula";

export interface Alternative {
  /** What it does, to begin a title: `Use Math.expm1`. */
  action: string;
  /** A call in place of a call, and at least a product in place of a sum, so it needs no new parentheses. */
  text: string;
}

type Rule = (node: SyntaxNode, source: Source) => Alternative | undefined;

const call = (name: string, ...args: string[]): string => `Math.${name}(${args.join(", ")})`;
const withSign = (text: string, negative: boolean): string => (negative ? `-${text}` : text);

/** `f` and the sign, where `node` is `f - 1` or `1 - f`. */
function differenceWithOne(node: SyntaxNode): Addend | undefined {
  const addends = formula.addendsOf(node);
  if (addends.length !== 2 || addends[0].negative === addends[1].negative) return undefined;
  const one = addends.findIndex((addend) => formula.isLiteral(addend.node, 1));
  return one < 0 ? undefined : addends[1 - one];
}

/** `log1p(x)`, where `node` is `1 + x`. */
function logOfOnePlus(node: SyntaxNode, source: Source): string | undefined {
  const addends = formula.addendsOf(node);
  const one = addends.findIndex((addend) => !addend.negative && formula.isLiteral(addend.node, 1));
  return one < 0 || addends.length < 2 ? undefined : call("log1p", source.sum(addends.toSpliced(one, 1)).text);
}

/** eˣ − 1, and (1 + r)ⁿ − 1, which is that for x = n·ln(1 + r). */
const expm1: Rule = (node, source) => {
  const addend = differenceWithOne(node);
  if (!addend) return undefined;
  const exponent = formula.mathArguments(addend.node, "exp")?.[0];
  if (exponent) {
    return { action: "Use Math.expm1", text: withSign(call("expm1", source.of(exponent).text), addend.negative) };
  }
  const power = formula.powerOf(addend.node);
  const logarithm = power && logOfOnePlus(power[0], source);
  if (!logarithm) return undefined;
  const growth = call("expm1", `${formula.operand(source.of(power[1]), PRODUCT)} * ${logarithm}`);
  return { action: "Use Math.expm1 and Math.log1p", text: withSign(growth, addend.negative) };
};

const log1p: Rule = (node, source) => {
  const argument = formula.mathArguments(node, "log")?.[0];
  const text = argument && logOfOnePlus(argument, source);
  return text ? { action: "Use Math.log1p", text } : undefined;
};

/** 1 − cos x = 2·sin²(x/2). */
const halfAngle: Rule = (node, source) => {
  const addend = differenceWithOne(node);
  const angle = addend && formula.mathArguments(addend.node, "cos")?.[0];
  if (!angle) return undefined;
  const sine = call("sin", `${formula.operand(source.of(angle), PRODUCT)} / 2`);
  return { action: "Use the half-angle form", text: withSign(`2 * ${sine} ** 2`, !addend.negative) };
};

const hypot: Rule = (node, source) => {
  const argument = formula.mathArguments(node, "sqrt")?.[0];
  const addends = argument ? formula.addendsOf(argument) : [];
  const sides = addends.flatMap((addend) => {
    const side = source.rootOfSquare(addend.node);
    return side && !addend.negative ? [source.of(side).text] : [];
  });
  if (sides.length < 2 || sides.length < addends.length) return undefined;
  return { action: "Use Math.hypot", text: call("hypot", ...sides) };
};

/** a² − b² = (a − b)(a + b), which subtracts before anything is rounded. */
const factored: Rule = (node, source) => {
  const [a, b] = formula.operandsOf(node, "-")?.map((square) => source.rootOfSquare(square)) ?? [];
  if (!a || !b) return undefined;
  const text = `(${source.sumOfTwo(a, b, true)}) * (${source.sumOfTwo(a, b, false)})`;
  return { action: "Factor the difference of squares", text };
};

/** p − q = (p² − q²)/(p + q), where a root makes the new numerator simpler than the old difference. */
const conjugate: Rule = (node, source) => {
  const addends = formula.addendsOf(node);
  if (addends.length !== 2) return undefined;
  const radicands = addends.map((addend) => formula.mathArguments(addend.node, "sqrt")?.[0]);
  const root = radicands.findIndex((radicand) => radicand !== undefined);
  if (root < 0) return undefined;
  const [first, second] = [addends[root], addends[1 - root]];
  const square = formula.addendsOf(radicands[root]!);
  const otherRadicand = radicands[1 - root];

  const difference = otherRadicand
    ? cancelled([...square, ...formula.negated(formula.addendsOf(otherRadicand))], source)
    : withoutSquareOf(second.node, square, source);
  if (!difference?.length) return undefined;
  const numerator = source.sum(first.negative ? formula.negated(difference) : difference);
  const denominator = source.sumOfTwo(first.node, second.node, first.negative === second.negative);
  return { action: "Use the conjugate form", text: `${formula.operand(numerator, PRODUCT)} / (${denominator})` };
};

function cancelled(addends: Addend[], source: Source): Addend[] {
  return addends.reduce<Addend[]>((kept, addend) => {
    const opposite = kept.findIndex(
      (other) => other.negative !== addend.negative && source.same(other.node, addend.node),
    );
    return opposite < 0 ? [...kept, addend] : kept.toSpliced(opposite, 1);
  }, []);
}

function withoutSquareOf(value: SyntaxNode, addends: Addend[], source: Source): Addend[] | undefined {
  const index = addends.findIndex(({ node, negative }) => {
    const root = source.rootOfSquare(node);
    return !negative && root !== undefined && source.same(root, value);
  });
  return index < 0 ? undefined : addends.toSpliced(index, 1);
}

const CLAMPS: Record<string, (argument: string) => string> = {
  sqrt: (argument) => call("max", "0", argument),
  acosh: (argument) => call("max", "1", argument),
  acos: (argument) => call("min", "1", call("max", "-1", argument)),
  asin: (argument) => call("min", "1", call("max", "-1", argument)),
};

/** Keeps an argument that rounding may push out of the domain inside it. */
export const clamp: Rule = (node, source) => {
  for (const [name, clamped] of Object.entries(CLAMPS)) {
    const argument = formula.mathArguments(node, name)?.[0];
    if (!argument) continue;
    return { action: `Clamp the argument of Math.${name}`, text: call(name, clamped(source.of(argument).text)) };
  }
  return undefined;
};

/** They regroup or repeat operands, so they apply only where no operand has an effect. */
export const IDENTITIES: Rule[] = [expm1, log1p, halfAngle, hypot, factored, conjugate];
