// Mistakes in annotations, and the corrections to offer.
import { distance } from "fastest-levenshtein";
import type { Span } from "../text/span";
import { MAX_QUOTE_LENGTH, MAX_WORD_LENGTH } from "./tuning";

/** What is wrong with an annotation. */
export interface Mistake {
  span: Span;
  message: string;
  /** Text to put in place of `span`. */
  replacement?: string;
}

/** Ends the reading of one annotation. */
export class Malformed extends Error {
  constructor(readonly mistake: Mistake) {
    super(mistake.message);
  }
}

export function refuse(span: Span, message: string, replacement?: string): never {
  throw new Malformed({ span, message, ...(replacement !== undefined && { replacement }) });
}

export function quoted(text: string): string {
  if (text.includes("`")) return "a backtick";
  return `\`${text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text}\``;
}

/** The candidate that `word` is most likely a slip for. */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_WORD_LENGTH) return undefined;
  let best: string | undefined;
  // One slip is allowed for every three letters.
  let fewest = Math.max(1, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const slips = slipsBetween(word.toLowerCase(), candidate.toLowerCase());
    // Any letter is one slip from any other, which suggests nothing.
    if (slips < fewest && slips < Math.max(word.length, candidate.length)) [best, fewest] = [candidate, slips];
  }
  return best;
}

/** The edit distance, but two letters in the wrong order are one slip. */
function slipsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && [...a].sort().join("") === [...b].sort().join("") ? 1 : edits;
}

/** `problem`, followed by the likely correction if there is one, or else by `advice`. */
export function unknownWord(
  word: string,
  span: Span,
  candidates: Iterable<string>,
  problem: string,
  advice = "",
): Mistake {
  const replacement = nearMiss(word, candidates);
  if (replacement === undefined) return { span, message: `${problem} ${advice}`.trim() };
  return { span, message: `${problem} Did you mean \`${replacement}\`?`, replacement };
}
