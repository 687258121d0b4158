// The run of a top level, with Node as the oracle: whatever it claims to know must be what Node gives.
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { type Loaded, LoadedNumber, LoadedObject, Unknown } from "../../server/src/frontend/load/memory";
import { certain } from "../../server/src/frontend/load/numbers";
import { runTopLevel } from "../../server/src/frontend/load/order";
import { lower } from "../support/lower";
import { DECIDED, SWEEPS, TRAPS } from "./programs/top-levels";

function loadedBy(source: string): (name: string) => Loaded {
  const { module } = lower(source, { path: "/main.js" });
  const { run } = runTopLevel(module);
  return (name) => run.variable(module.bindingOf(module.scopes.top.variables.get(name)!));
}

function agrees(value: Loaded, real: unknown): boolean {
  if (value instanceof Unknown) return true;
  if (value instanceof LoadedNumber) {
    if (typeof real !== "number") return false;
    const { computed, nan, assumptions } = value.judgement;
    // A numeral, unlike an operation, says that a zero is not negative.
    if (value.expression.kind === "number" && certain(value) === 0) return Object.is(real, 0);
    return Number.isFinite(real)
      ? computed.lo <= real && real <= computed.hi
      : !!nan || assumptions !== 0 || Math.max(-computed.lo, computed.hi) === Infinity;
  }
  if (typeof value !== "object" || value === null) return value === real;
  if (Object(real) !== real) return false;
  if (!(value instanceof LoadedObject) || value.isOpen || value.isOfPrelude) return true;
  if (value.code) return typeof real === "function";
  const parts = real as Record<string, unknown>;
  const kind = value.typed ?? (value.length === undefined ? "Object" : "Array");
  return (
    Object.prototype.toString.call(real) === `[object ${kind}]` &&
    (value.length === undefined || value.length === parts.length) &&
    Object.keys(parts).every((name) => value.slots.has(name)) &&
    [...value.slots].every(([name, slot]) => slot.isChanged || (name in parts && agrees(slot.value, parts[name])))
  );
}

/** Keeps the value of the last statement in a variable. */
function keepingLast(source: string): string {
  const last = lower(source, { path: "/main.js" }).module.file.statements.at(-1)!.pos;
  return `${source.slice(0, last)}; let result = ${source.slice(last)};`;
}

test.each([...DECIDED, ...TRAPS])("%s", (source) => {
  const program = keepingLast(source);
  const value = loadedBy(program)("result");
  expect(agrees(value, runInNewContext(`${program} result`))).toBe(true);
  if (DECIDED.includes(source)) expect(value).not.toBeInstanceOf(Unknown);
});

test.each(SWEEPS)("%s, on odd arguments", (_, expressions) => {
  // A top level that throws leaves nothing to ask about.
  const attempts = expressions.map((each) => `(() => { try { return [${each}]; } catch {} })()`);
  const outcomes = runInNewContext(`[${attempts.join(",")}]`) as ([unknown] | undefined)[];
  const valueOf = loadedBy(expressions.map((each, at) => `let v${at} = ${each};`).join("\n"));
  expect(expressions.filter((_, at) => outcomes[at] && !agrees(valueOf(`v${at}`), outcomes[at][0]))).toEqual([]);
});
