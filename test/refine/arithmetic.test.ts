// Refinement's own quick arithmetic, against MPFR, out to the ends of the doubles.
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  addTo,
  FastInterval,
  setProduct,
  setQuotient,
  setShare,
  setSum,
  setTightProduct,
  setTightQuotient,
  subtractFrom,
} from "../../server/src/refine/fast-interval";
import { AffineForm } from "../../server/src/refine/affine-form";
import { rangeAndPoint, seeded, withExponent } from "../numeric/doubles";
import { apply, type Big, big, isFinite, within } from "../numeric/mpfr";

const by = (name: string) => (a: Big, b: Big) => apply(name, [a, b]);

test.each<[string, (out: FastInterval, a: FastInterval, b: FastInterval) => unknown, (a: Big, b: Big) => Big]>([
  ["setSum", (out, a, b) => setSum(out, a, b, 1), by("add")],
  ["setSum, subtracting", (out, a, b) => setSum(out, a, b, -1), by("sub")],
  ["setTightProduct", setTightProduct, by("mul")],
  ["setTightQuotient", setTightQuotient, by("div")],
  ["addTo", (out, a, b) => [out.copy(a), addTo(out, b)], by("add")],
  ["subtractFrom", (out, a, b) => [out.copy(a), subtractFrom(out, b)], by("sub")],
  ["setProduct", setProduct, by("mul")],
  ["setQuotient", setQuotient, by("div")],
  ["setShare", (out, a, b) => setShare(out, a, b, -1), (a, b) => apply("div", [a, apply("sub", [a, b])])],
])("%s encloses the real result", (_, enclose, real) => {
  const property = fc.property(rangeAndPoint, rangeAndPoint, (a, b) => {
    const out = new FastInterval();
    enclose(out, FastInterval.of(a.range), FastInterval.of(b.range));
    const value = real(big(a.x), big(b.x));
    return !isFinite(value) || within(value, out);
  });
  fc.assert(property, seeded(3000));
});

test("ends that are exact stay exact in a tight result", () => {
  const out = new FastInterval();
  setTightProduct(out, FastInterval.of({ lo: -0.5, hi: 3 }), FastInterval.of({ lo: 2, hi: 1024 }));
  expect({ ...out }).toEqual({ lo: -512, hi: 3072 });
  setTightQuotient(out, FastInterval.of({ lo: 0, hi: 0.1 }), FastInterval.of({ lo: 0.1, hi: 7 }));
  expect({ ...out }).toEqual({ lo: 0, hi: 1 });
});

test("affine forms enclose a formula that reads its inputs many times", () => {
  const size = fc.oneof(withExponent(-3, 3), withExponent(-540, 500));
  const dimension = fc.tuple(size, fc.constantFrom(0, 2 ** -52, 1e-9, 0.01, 0.9), fc.boolean());
  const property = fc.property(dimension, dimension, (...dimensions) => {
    const ranges = dimensions.map(([x, width, up]) => ({
      lo: up ? x : x - Math.abs(x) * width,
      hi: up ? x + Math.abs(x) * width : x,
    }));
    const [x, y, product, square, sum, quotient] = Array.from({ length: 6 }, () => new AffineForm(2));
    [x, y].forEach((form, index) => form.setDimension(index, ranges[index]));
    product.setProduct(x, y);
    square.setSquare(x);
    sum.setSum(1, product, -1, square);
    quotient.setQuotient(sum, x, ranges[0]);
    product.setProduct(quotient, sum);
    const [a, b] = dimensions.map(([value]) => big(value));
    const difference = apply("sub", [b, a]);
    const values = [apply("mul", [a, difference]), difference, apply("mul", [a, apply("sqr", [difference])])];
    return [sum, quotient, product].every((form, index) => {
      const range = new FastInterval();
      form.meet(range);
      return within(values[index], range);
    });
  });
  fc.assert(property, seeded(3000));
});
