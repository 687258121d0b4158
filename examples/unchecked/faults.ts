// Code with no annotations, and with a fault in each function for `olver scan` to find.

export function toCents(price: number): number {
  return Math.floor(price * 100);
}

export function softplus(x: number): number {
  return Math.log(1 + Math.exp(x));
}
