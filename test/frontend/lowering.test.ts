// The IR of each program, run in doubles, against the engine.
import { expect, test } from "vitest";
import { interpret } from "./interpret";
import { MODELLED } from "./programs/modelled";
import { resultsInEngine } from "./programs/program";
import { TRAPS } from "./programs/traps";

test.each(MODELLED)("$name", (program) => {
  expect(interpret(program.source, program)).toMatchObject({ ending: "returned", result: resultsInEngine(program)[0] });
});

test.each(TRAPS)("right or silent: $name", (program) => {
  const { ending, result } = interpret(program.source, program);
  const [expected] = resultsInEngine(program);
  expect(expected).toBeTypeOf("number");
  if (ending === "returned") expect(result).toBe(expected);
  else expect(ending).not.toBe("threw");
});
