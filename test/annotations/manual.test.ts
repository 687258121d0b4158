import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyse } from "../support/analyse";

const page = readFileSync(new URL("../../docs/annotations.md", import.meta.url), "utf8");

test.each([...page.matchAll(/```ts\r?\n([^]*?)```/g)].map(([, code]) => code))("example %# is clean", (code) => {
  const { functions, verdicts, diagnostics } = analyse(code);
  expect(functions).not.toEqual([]);
  expect(verdicts.length > 0).toBe(/@([ra]p|backward|decimal return)\b/.test(code));
  expect([verdicts.filter((verdict) => verdict !== "proved"), diagnostics]).toEqual([[], []]);
});
