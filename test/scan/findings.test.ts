// Each case under files/ says what a scan must find in it. Every finding is then replayed in Node.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import type { Finding } from "../../server/src/service/scan/finding";
import { splitCases } from "../cases/expectations";
import { replay, scanText } from "./support";

const folder = join(import.meta.dirname, "files");

const MEANINGS: Record<string, (findings: Finding[], argument?: string) => boolean> = {
  finds: (findings, kind) => findings.some((each) => !each.minor && (!kind || each.kind === kind)),
  minor: (findings, kind) => findings.some((each) => each.minor && each.kind === kind),
  quiet: (findings) => findings.every(({ minor }) => minor),
  call: (findings, pattern) => findings.some(({ witness }) => new RegExp(pattern!).test(witness.call)),
};

describe.each(readdirSync(folder))("%s", (file) => {
  const text = readFileSync(join(folder, file), "utf8");
  let all: Finding[];
  beforeAll(() => {
    all = scanText(text, { minor: true }, `/${file}`).findings;
  }, 120_000);

  for (const { name, start, end, words } of splitCases(text)) {
    it(`${name}: ${words.join(" ")}`, async () => {
      const findings = all.filter(({ span }) => start <= span.start && span.start < end);
      const unmet = words.filter((word) => {
        const [meaning, argument] = word.split(/:(.*)/);
        return !MEANINGS[meaning](findings, argument);
      });
      expect(unmet, findings.map(({ message }) => message).join("\n")).toEqual([]);
      for (const finding of findings) expect(await replay(text, finding)).toBe(finding.witness.computed);
    });
  }

  it("finds the same, minor ones aside, when it is not asked for those", () => {
    expect(scanText(text, {}, `/${file}`).findings).toEqual(all.filter(({ minor }) => !minor));
  }, 120_000);
});
