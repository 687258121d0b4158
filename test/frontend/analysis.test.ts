// What the analysis says of each program, against the engine.
import { expect, test } from "vitest";
import { analyse } from "../support/analyse";
import { MODELLED } from "./programs/modelled";
import { type Program, resultsInEngine } from "./programs/program";
import { TRAPS } from "./programs/traps";

/** How wide a range may be where it is not one point: `**` is approximate, and a store to a typed array may wrap. */
const WIDTHS: Record<string, number> = { "powers group to the right": 1e-11, "a typed map converts": 510 };

/** The range of what `f` returns, once it is seen to hold the engine's values. */
function checkedRange(program: Program): [number, number] {
  const { results, diagnostics } = analyse(program.source, { path: program.path, all: true }).fn();
  expect(diagnostics.filter(({ message }) => /Olver failed/.test(message))).toEqual([]);
  const range = results.find(({ target }) => target === "return")?.range;
  const [low, high] = [range?.[0] ?? -Infinity, range?.[1] ?? Infinity];
  for (const value of resultsInEngine(program)) {
    expect(value).toBeGreaterThanOrEqual(low);
    expect(value).toBeLessThanOrEqual(high);
  }
  return [low, high];
}

test.each(MODELLED)("the range is the true value: $name", (program) => {
  const [low, high] = checkedRange(program);
  expect(high - low).toBeLessThanOrEqual(WIDTHS[program.name] ?? 0);
});

test.each(TRAPS)("the range, if any, holds the true value: $name", (program) => {
  checkedRange(program);
});
