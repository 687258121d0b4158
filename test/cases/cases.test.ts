import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import type { FileAnalysis } from "../../server/src/service/analysis";
import type { Span } from "../../server/src/text/span";
import { examine } from "../property/examine";
import { loadMpfr } from "../property/oracle/mpfr";
import { analyse } from "../support/analyse";
import { splitCases, unmetWords } from "./expectations";

const folder = join(import.meta.dirname, "files");

beforeAll(loadMpfr);

function holdAgainstTheOracle(text: string) {
  const { faults, functions } = examine(text, { seed: 1, samples: 150, depths: ["quick", "full"] });
  expect(faults.map(({ message }) => message)).toEqual([]);
  expect(functions).toBeGreaterThan(0);
}

describe.each(readdirSync(folder))("%s", (file) => {
  const text = readFileSync(join(folder, file), "utf8");
  let analysis: FileAnalysis;
  beforeAll(() => {
    analysis = analyse(text, { path: `/${file}` });
  }, 120_000);

  for (const { name, start, end, words } of splitCases(text)) {
    const inside = ({ span }: { span: Span }) => start <= span.start && span.start < end;

    it(`${name}: ${words.join(" ")}`, () => {
      // `clean`, `safe` and `quiet` would hold of an annotated case that was skipped.
      expect(analysis.functions.some(inside)).toBe(text.slice(start, end).includes("@"));
      const claims = analysis.functions.flatMap((fn) => fn.claims).filter(inside);
      const diagnostics = analysis.diagnostics.filter(inside);
      const seen = [
        ...claims.map((claim) => `${claim.verdict} [${claim.assumes}], inferred ${claim.inferred?.text}`),
        ...diagnostics.map(({ code, message }) => `${code}: ${message}`),
      ];
      expect(unmetWords(words, { claims, diagnostics }), seen.join("\n")).toEqual([]);
      if (words.includes("sound")) holdAgainstTheOracle(text.slice(start, end));
    });
  }
});

it.each(["proved", "refuted", "false", "true", "unproved", "unconditional", "assumes:assume"])(
  "`%s` is not met by a case with no claims",
  (word) => expect(unmetWords([word], { claims: [], diagnostics: [] })).toEqual([word]),
);
