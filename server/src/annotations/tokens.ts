import type { Span } from "../text/span";
import { quoted, refuse } from "./mistakes";

export interface Token {
  kind: "number" | "word" | "symbol" | "end";
  /** In its plain spelling: `<=` for `≤`. */
  text: string;
  span: Span;
}

const DIGITS = String.raw`\d+(?:_\d+)*`;
const NUMBER = String.raw`0[xX][\da-fA-F]+|(?:${DIGITS}(?:\.(?:${DIGITS})?)?|\.${DIGITS})(?:[eE][-+−–]?${DIGITS})?`;
const WORD = String.raw`#?[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const TOKEN = new RegExp(String.raw`(${NUMBER})|(${WORD})|===|!==|[<>=!]=|=[<>]|\*\*|&&|\|\||\S`, "gu");

const SPELLINGS = new Map([
  ["≤", "<="],
  ["⩽", "<="],
  ["≥", ">="],
  ["⩾", ">="],
  ["≠", "!="],
  ["===", "=="],
  ["!==", "!="],
  ["−", "-"],
  ["–", "-"],
  ["×", "*"],
  ["⋅", "*"],
  ["∈", "in"],
]);

/** A cursor over the tokens of one annotation. */
export class Tokens {
  position = 0;
  private readonly tokens: Token[] = [];

  /** `whole` is the annotation with its tag, and the tokens are those from `bodyStart` on. */
  constructor(
    private readonly source: string,
    readonly whole: Span,
    bodyStart: number,
  ) {
    const { file, end } = whole;
    for (const match of source.slice(bodyStart, end).matchAll(TOKEN)) {
      const start = bodyStart + match.index;
      const span = { file, start, end: start + match[0].length };
      if (match[1]) this.tokens.push({ kind: "number", text: match[1].replace(/[−–]/, "-"), span });
      else if (match[0] === "∞") this.tokens.push({ kind: "word", text: "Infinity", span });
      else this.tokens.push({ kind: match[2] ? "word" : "symbol", text: SPELLINGS.get(match[0]) ?? match[0], span });
    }
    if ([";", "."].includes(this.tokens.at(-1)?.text ?? "")) this.tokens.pop();
    this.tokens.push({ kind: "end", text: "", span: { file, start: end, end } });
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.position + ahead, this.tokens.length - 1))];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.position++;
    return token;
  }

  at(...texts: string[]): boolean {
    return texts.includes(this.peek().text);
  }

  take(...texts: string[]): Token | undefined {
    return this.at(...texts) ? this.next() : undefined;
  }

  expect(text: string): Token {
    return this.take(text) ?? this.expected(`\`${text}\``);
  }

  /** From the start of `first` to the end of the last token read. */
  since(first: Span): Span {
    return { file: first.file, start: first.start, end: this.peek(-1).span.end };
  }

  textOf(span: Span): string {
    return this.source.slice(span.start, span.end);
  }

  /** At a `(`: the tokens after it, up to and with its `)`, or else the end. Anywhere else, none. */
  group(): Token[] {
    const inside: Token[] = [];
    for (let open = this.at("(") ? 1 : 0; open > 0 && inside.at(-1)?.kind !== "end";) {
      const token = this.peek(inside.length + 1);
      inside.push(token);
      if (token.text === "(") open++;
      if (token.text === ")") open--;
    }
    return inside;
  }

  expected(what: string, advice = ""): never {
    const token = this.peek();
    if (token.kind !== "end") {
      refuse(token.span, `Expected ${what}, but found ${quoted(this.textOf(token.span))}. ${advice}`.trim());
    }
    const last = this.position > 0 ? this.peek(-1).span : this.whole;
    refuse(last, `Expected ${what} after ${quoted(this.textOf(last))}.`);
  }

  /** Fails where the token `ahead` is the comma of `0,5`. */
  refuseDecimalComma(ahead = 0): void {
    const [before, comma, after] = [this.peek(ahead - 1), this.peek(ahead), this.peek(ahead + 1)];
    if (comma.text !== "," || !/^[\d_]+$/.test(before.text) || !/^\d/.test(after.text)) return;
    if (before.span.end + 1 !== after.span.start) return;
    const span = { ...before.span, end: after.span.end };
    const point = `${before.text}.${after.text}`;
    const thousands = /^\d{3}$/.test(after.text) && before.text !== "0";
    const advice = thousands ? `\`${point}\` for a fraction, or \`${before.text}_${after.text}\`` : `\`${point}\``;
    const message = `\`${this.textOf(span)}\` is ambiguous: a decimal comma also reads as a list. Write ${advice}.`;
    refuse(span, message, thousands || after.text.includes(".") ? undefined : point);
  }
}
