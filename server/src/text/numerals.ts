/** `1e21` for `1e+21`, as a person writes it. */
export function withPlainExponent(numeral: string): string {
  return numeral.replace("e+", "e");
}
