// The functions that leave the rationals, from MPFR.
import { type GMPFunctions, init } from "gmp-wasm";
import { abandon, addRadii, log2, make, Real, run, shorten, toReal, type Value } from "./real";

const NEAREST = 0;

let binding: GMPFunctions;
let output: number, inputs: number[], digits: number;

/** Must have finished before the oracle is used. */
export async function loadMpfr(): Promise<void> {
  if (binding) return;
  ({ binding } = await init());
  [output, ...inputs] = [binding.mpfr_t(), binding.mpfr_t(), binding.mpfr_t()];
  for (const register of [output, ...inputs]) binding.mpfr_init2(register, 64);
  digits = binding.mpz_t();
  binding.mpz_init(digits);
}

function call(name: string, operands: Real[]): Real | number {
  operands.forEach(({ numerator, exponent }, index) => {
    binding.mpfr_set_prec(inputs[index], Math.max(Math.ceil(log2(numerator)), 0) + 8);
    binding.mpfr_set_string(inputs[index], `${numerator.toString(16)}p${exponent}`, 16, NEAREST);
  });
  binding.mpfr_set_prec(output, run.bits);
  const apply = binding[`mpfr_${name}` as keyof typeof binding] as (...registers: number[]) => number;
  const inexact = apply(output, ...inputs.slice(0, operands.length), NEAREST) !== 0;
  if (!binding.mpfr_regular_p(output)) {
    return inexact ? abandon("a number is out of reach") : binding.mpfr_get_d(output, NEAREST) + 0;
  }
  const exponent = binding.mpfr_get_z_2exp(digits, output);
  if (Math.abs(exponent) > 30_000) abandon("a number is out of reach");
  const hex = binding.mpz_to_string(digits, 16);
  const numerator = hex.startsWith("-") ? -BigInt(`0x${hex.slice(1)}`) : BigInt(`0x${hex}`);
  return new Real(numerator, 1n, exponent, inexact ? exponent : -Infinity);
}

function sumOfFractions(a: Real, b: Real): Real {
  const exponent = Math.min(a.exponent, b.exponent);
  const sum = (a.numerator << BigInt(a.exponent - exponent)) + (b.numerator << BigInt(b.exponent - exponent));
  return new Real(sum, 1n, exponent, -Infinity);
}

const remembered = new Map<string, Value>();

/** `mpfr_<name>` of finite operands. The same exact operands give the same object, which is then known to equal itself. */
export function mpfr(name: string, ...values: Value[]): Value {
  if (values.some((x) => x instanceof Real && x.radius > -Infinity)) return evaluate(name, values);
  const spelled = values.map((x) =>
    x instanceof Real ? `${x.numerator.toString(32)}/${x.denominator.toString(32)}p${x.exponent}` : x,
  );
  const key = `${name} ${run.bits} ${spelled}`;
  if (remembered.size > 5000) remembered.clear();
  if (!remembered.has(key)) remembered.set(key, evaluate(name, values));
  return remembered.get(key)!;
}

/** The radius that an operand passes on is found by moving it across its own. */
function evaluate(name: string, values: Value[]): Value {
  const operands = values
    .map(toReal)
    .map((x) => (x.denominator === 1n ? x : shorten(x, run.bits + Math.max(x.magnitude, 0))));
  const result = call(name, operands);
  if (typeof result === "number" && result !== 0) return result;
  const centre = toReal(result);
  let radius = centre.radius;
  operands.forEach((operand, index) => {
    if (operand.radius === -Infinity) return;
    // A step across a whole period would look like no change.
    if (operand.radius > -20 && ["sin", "cos", "tan"].includes(name)) radius = Math.max(radius, 10);
    const step = new Real(1n, 1n, Math.ceil(operand.radius), -Infinity);
    const moved = call(name, operands.with(index, sumOfFractions(operand, step)));
    if (typeof moved === "number" && moved !== 0) abandon("an operand lies on the edge of a domain");
    const change = sumOfFractions(toReal(moved), new Real(-centre.numerator, 1n, centre.exponent, -Infinity));
    radius = addRadii(radius, addRadii(change.magnitude, toReal(moved).radius) + 2);
  });
  return make(centre.numerator, 1n, centre.exponent, radius);
}
