// What went wrong in an example's run, in words, and how code is mended where that happens.
import { type InputRange, sourceText } from "../../infer/inference";
import type { FunctionIR } from "../../ir/program";
import type { Cause } from "../../rules/causes";
import type { Culprit, Found, Witness } from "../../witness/base/witness";
import type { Claim } from "../analysis";
import { FINEST_TRACED } from "../tuning";
import { isOpen } from "./limits";

export const ENDLESS = {
  message: "This loop may never end: its numbers can get so close that a pass no longer changes them.",
  advice: "Count the passes with an integer, or stop as soon as a pass changes nothing.",
};

export const GOES_WRONG_HERE = "The example goes wrong here.";
export const EMPTY_ADVICE = "Test for an empty array first.";

/** An empty array among the inputs of a call that has no value even in exact arithmetic. */
export function emptyArrayAtFault({ witness, emptyArrays }: Found): string | undefined {
  return [witness.computed, witness.exact].some((value) => Number.isFinite(Number(value))) ? undefined : emptyArrays[0];
}

/** Where no one step is at fault. */
export function adviceOnRoundings(
  { kind }: Claim,
  { witness }: Found,
  inputs: readonly InputRange[],
): string | undefined {
  if (!Number.isFinite(Number(witness.computed))) return undefined;
  if (kind === "decimal") return "Round the number to its places last, or work in whole numbers such as cents.";
  return kind === "ap" && inputs.some((input) => !input.isLength && isOpen(input))
    ? "Nothing limits the size of the inputs, and large numbers have large errors, however the code is written."
    : "No one step is at fault: the roundings add up. For a smaller error, take fewer steps, or work in whole numbers such as cents.";
}

interface Explained {
  /** The warnings that are about such a step. */
  codes: Cause["code"][];
  what: string;
  advice: string;
}

/** The step's values are left out where they are the result of `shown`, which the reader has just seen. */
export function explainCulprit(culprit: Culprit, fn: FunctionIR, shown?: Witness): Explained {
  const text = sourceText(fn, culprit);
  const code = text ? `\`${text}\`` : "a step in the code that this uses";
  const isResult = shown !== undefined && Number(shown.computed) === culprit.computed.result;
  const { what, ...rest } = describe(culprit, code, isResult ? "" : valuesOf(culprit));
  return { ...rest, what: `In that call, ${what}.` };
}

function valuesOf({ kind, computed, exact }: Culprit): string {
  const isSure = kind !== "cancellation" || Math.abs(exact.result) > FINEST_TRACED * Math.abs(exact.operands[0]);
  return `: it gives ${computed.result}${isSure ? ` where exact arithmetic gives ${exact.result}` : ""}`;
}

function describe({ kind, operation, computed, exact }: Culprit, code: string, values: string): Explained {
  switch (kind) {
    case "cancellation":
      return {
        codes: ["sign", "cancellation"],
        what: `the terms of ${code} nearly cancel, and their rounding errors swamp what is left${values}`,
        advice: "Rewrite the formula so that it does not subtract nearly equal numbers after they have been rounded.",
      };
    case "magnified":
      return {
        codes: ["cancellation"],
        what: `${code} magnifies a tiny error in its argument${values}`,
        advice: "Rewrite the formula so that this step gets an exact argument, or is not needed.",
      };
    case "narrowed":
      return {
        codes: [],
        what: `${code} keeps fewer digits than a double${values}`,
        advice: "Do the arithmetic in doubles first, and narrow only its result.",
      };
    case "jump":
      if (operation === "remainder")
        return {
          codes: ["unstable"],
          what: `rounding errors keep the division in ${code} from coming out as it does on paper${values}`,
          advice: "Scale both numbers to whole ones first, and round them.",
        };
      return {
        codes: ["unstable"],
        what: `${code} gets ${computed.operands[0]}, which a rounding error has put across a step${values}`,
        advice: "Compute that number from whole numbers, and divide last.",
      };
    case "test": {
      const [left, right] = computed.operands;
      const isTie = exact.operands[0] === exact.operands[1];
      return {
        codes: ["unstable"],
        what: `rounding turns the test ${code}: it compares ${left} with ${right}${isTie ? ", which are equal on paper" : ""}`,
        advice: "Allow a tolerance in that test, or make it on whole numbers.",
      };
    }
    case "overflow":
      return {
        codes: ["overflow"],
        what: `${code} is too large to store`,
        advice: "Scale the numbers down first, or order the steps so that none is larger than the result.",
      };
    case "underflow":
      return {
        codes: [],
        what: `${code} is too small to store in full, and becomes ${computed.result}`,
        advice: "Scale the numbers up first, or work with their logarithms.",
      };
    case "strayed":
      return {
        codes: ["domain"],
        what: `only rounding takes the argument of ${code} to ${computed.operands[0]}, where it has no value`,
        advice: "Clamp the argument.",
      };
    case "vanished":
      return {
        codes: ["nonzero"],
        what: `${code} divides by zero, but only because of rounding`,
        advice: "Rewrite the formula so that the divisor is not a difference of nearly equal numbers.",
      };
    case "wrapped":
      return {
        codes: [],
        what: `${code} passes 2^53, so it loses the last digits, which are the ones that the code goes on to use`,
        advice: "Use `Math.imul` for a 32-bit product, or else bigints.",
      };
    case "undefined":
      return {
        codes: ["nonzero", "domain"],
        what: `${code} has no value, even in exact arithmetic`,
        advice: "Test for that case first.",
      };
  }
}
