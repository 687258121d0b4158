// Recursion that changes an array.

function swap(a: number[], i: number, j: number) {
  const t = a[i];
  a[i] = a[j];
  a[j] = t;
}

function select(a: number[], k: number, lo: number, hi: number): number {
  if (lo >= hi) return a[lo];
  const pivot = a[hi];
  let p = lo;
  for (let i = lo; i < hi; i++)
    if (a[i] < pivot) {
      swap(a, i, p);
      p++;
    }
  swap(a, p, hi);
  if (k === p) return a[p];
  return k < p ? select(a, k, lo, p - 1) : select(a, k, p + 1, hi);
}

//= proved
// @pre xs in [1, 2] && xs.length in [1, 1000]
// @rp return <= 2u
export function median(xs: number[]) {
  const c = xs.slice();
  return select(c, c.length >> 1, 0, c.length - 1) / 3;
}

function sort(a: number[], lo: number, hi: number): void {
  if (lo >= hi) return;
  const pivot = a[(lo + hi) >> 1];
  let i = lo,
    j = hi;
  while (i <= j) {
    while (a[i] < pivot) i++;
    while (a[j] > pivot) j--;
    if (i <= j) {
      [a[i], a[j]] = [a[j], a[i]];
      i++;
      j--;
    }
  }
  sort(a, lo, j);
  sort(a, i, hi);
}

//= proved
// @pre xs in [1, 2] && xs.length in [1, 1000]
// @rp return <= 2u
export function least(xs: number[]) {
  sort(xs, 0, xs.length - 1);
  return xs[0] / 3;
}

function scale(a: number[], i: number): void {
  if (i >= a.length) return;
  a[0] = a[0] * 1.1;
  scale(a, i + 1);
}

//= unproved
// @pre xs in [1, 2] && xs.length in [1, 1000]
// @rp return <= 20u
export function scaledAtEachLevel(xs: number[]) {
  scale(xs, 0);
  return xs[0];
}
