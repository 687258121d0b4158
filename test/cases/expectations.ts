// A file under files/ holds cases. Each starts at a `//=` line, whose words say what the analysis must report
// between there and the next case. `//= witness [...]` gives arguments that show a fault, and starts no case.
import type { Claim, Diagnostic } from "../../server/src/service/analysis";

export interface Case {
  name: string;
  start: number;
  end: number;
  words: string[];
  witness?: unknown[];
}

export interface Reported {
  claims: Claim[];
  diagnostics: Diagnostic[];
}

export function splitCases(text: string): Case[] {
  const cases: Case[] = [];
  for (const { 1: words, index } of text.matchAll(/^\/\/= (.*)$/gm)) {
    const previous = cases.at(-1);
    if (words.startsWith("witness ")) {
      previous!.witness = JSON.parse(words.slice("witness ".length));
      continue;
    }
    if (previous) previous.end = index;
    const name = /^export (?:async )?(?:function\*?|class|const) (\w+)/m.exec(text.slice(index))![1];
    cases.push({ name, start: index, end: text.length, words: words.trim().split(/\s+/) });
  }
  return cases;
}

/** A case whose claims went unread must not pass for want of any. */
const allClaims = ({ claims }: Reported, test: (claim: Claim) => boolean) => claims.length > 0 && claims.every(test);
const has = ({ diagnostics }: Reported, ...codes: string[]) => diagnostics.some(({ code }) => codes.includes(code));

const MEANINGS: Record<string, (reported: Reported, argument: string) => boolean> = {
  proved: (reported) => allClaims(reported, ({ verdict }) => verdict === "proved"),
  refuted: (reported) => allClaims(reported, ({ verdict, witness }) => verdict === "refuted" && witness !== undefined),
  /** The claims are false in fact. */
  false: (reported) => allClaims(reported, ({ verdict }) => verdict !== "proved"),
  /** The claims are true in fact. */
  true: (reported) => allClaims(reported, ({ verdict }) => verdict !== "refuted"),
  /** True or not, the claims must not be proved. */
  unproved: (reported) => allClaims(reported, ({ verdict }) => verdict !== "proved"),
  unconditional: (reported) =>
    allClaims(reported, ({ assumes }) => !assumes.includes("no-overflow") && !assumes.includes("no-underflow")),
  /** `assumes:X`: a claim that is proved lists X. */
  assumes: (reported, name) =>
    allClaims(reported, ({ verdict, assumes }) => verdict !== "proved" || assumes.some((listed) => listed === name)),
  clean: ({ diagnostics }) => diagnostics.length === 0,
  safe: (reported) => !has(reported, "nonzero", "domain", "overflow"),
  /** `warns:CODE` and `quiet:CODE`: there is a diagnostic with this code, or there is none. */
  warns: (reported, code) => has(reported, code),
  quiet: (reported, code) => !has(reported, code),
  /** The oracle breaks nothing that is reported of the case, which must stand alone. The runner checks this. */
  sound: () => true,
};

export function unmetWords(words: string[], reported: Reported): string[] {
  return words.filter((word) => {
    const [name, argument] = word.split(":");
    if (!(name in MEANINGS)) throw new Error(`"${word}" is not an expectation`);
    return !MEANINGS[name](reported, argument);
  });
}
