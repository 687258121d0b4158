/** A JavaScript numeral in plain decimal, with its exact value kept: `.5` is `0.5`, and `0xff` is `255`. */
export function decimalOf(numeral: string): string {
  const plain = numeral.replaceAll("_", "").toLowerCase();
  if (/^0[xob]/.test(plain)) return BigInt(plain).toString();
  return plain.replace(/^\./, "0.").replace(/\.(?!\d)/, "");
}
