export const PROVED = `// @pre x, y in [1, 1000]
// @rp return <= 2u
export function ratio(x: number, y: number): number {
  return (x + 1) / y;
}
`;

export const FALSE_CLAIM = PROVED.replace("<= 2u", "<= 0.1u");

export const WARNING = `// @pre x in [-1, 1]
export function root(x: number): number {
  return Math.sqrt(x);
}
`;

/** Proved only by assuming that the product neither overflows nor underflows. */
export const CONDITIONAL = `// @rp return <= u
export const product = (x: number, y: number) => x * y;
`;

export const PLAIN = "export const third = (x: number) => x / 3;\n";

/** No annotation, and a fault that a scan finds on its second line. */
export const MISROUNDED = "export function toCents(price: number): number {\n  return Math.floor(price * 100);\n}\n";
