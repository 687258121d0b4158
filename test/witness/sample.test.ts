import { expect, it } from "vitest";
import { sampleErrors } from "../../server/src/witness/sample";
import { apply, big, toDouble } from "../numeric/mpfr";
import { claimingSubjects } from "./support";

it("samples the true errors across the range of an input", () => {
  const [subject] = claimingSubjects(
    "// @pre x in [1e-6, 1]\n// @ap return <= 1\nconst f = (x: number) => Math.exp(x) - 1;",
  );
  const samples = sampleErrors({ ...subject, at: undefined, input: "x", measure: "ap" });
  expect(samples[0].at).toBeLessThan(1e-5);
  expect(samples.at(-1)!.at).toBeGreaterThan(0.5);
  for (const { at, error } of samples) {
    const expected = Math.abs(toDouble(apply("sub", [big(Math.exp(at) - 1), apply("expm1", [big(at)], 200)])));
    expect(Math.abs(error - expected)).toBeLessThan(1e-26);
  }
});
