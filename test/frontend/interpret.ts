import { DOUBLE } from "../../server/src/numeric/format";
import { Meter } from "../../server/src/witness/base/meter";
import { run } from "../../server/src/witness/interpreter/run";
import { doubles } from "../../server/src/witness/numbers/doubles";
import { lower, type Setting } from "../support/lower";

/** Runs the IR of `f()` in doubles. */
export function interpret(source: string, setting: Setting) {
  const { fn, prelude } = lower(source, setting);
  const supply = () => ({ receiver: undefined, args: [] });
  const setup = { numbers: doubles(DOUBLE), meter: new Meter(100_000), supply };
  return run<number>({ fn: fn(), prelude, inputs: { parameters: [] } }, setup);
}
