// What the analysis says of each program, against the engine.
import { expect, test } from "vitest";
import { analyse } from "../support/analyse";
import { MODELLED } from "./programs/modelled";
import { resultsInEngine } from "./programs/program";
import { TRAPS } from "./programs/traps";

test.each([...MODELLED, ...TRAPS])("the range holds the true value: $name", (program) => {
  const { results, diagnostics } = analyse(program.source, { path: program.path, all: true }).fn();
  expect(diagnostics.filter(({ message }) => /Olver failed/.test(message))).toEqual([]);
  const [low, high] = results.find(({ target }) => target === "return")?.range ?? [null, null];
  for (const value of resultsInEngine(program)) {
    expect(value).toBeGreaterThanOrEqual(low ?? -Infinity);
    expect(value).toBeLessThanOrEqual(high ?? Infinity);
  }
});
