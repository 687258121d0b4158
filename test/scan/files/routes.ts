// The ways in which a fault is reached. `call:` gives a pattern for the witness's call.

//= finds:not-finite call:^new\sArrow\(.*\)\.angleTo\(new\sArrow\(
export class Arrow {
  readonly length: number;
  constructor(
    private readonly x: number,
    private readonly y: number,
  ) {
    this.length = Math.hypot(x, y);
  }
  angleTo(other: Arrow): number {
    return Math.acos((this.x * other.x + this.y * other.y) / (this.length * other.length));
  }
}

//= finds:misrounded call:^new\sPrice\(.*\)\.cents$
export class Price {
  constructor(private readonly amount: number) {}
  get cents(): number {
    return Math.floor(this.amount * 100);
  }
}

//= finds:not-finite call:^new\sTriple\(.*\)\.share\(\)
export class Triple extends Array<number> {
  constructor(a = 0, b = 0) {
    super(a, b);
  }
  share(): number {
    return Math.exp(this[0]) / (Math.exp(this[0]) + Math.exp(this[1]));
  }
}

//= finds:not-finite call:^Activation\.tanh\(
export class Activation {
  static tanh(x: number): number {
    return (Math.exp(2 * x) - 1) / (Math.exp(2 * x) + 1);
  }
}

//= finds:misrounded call:^binner\(.*\)\(
export function binner(width: number): (x: number) => number {
  return (x) => Math.floor(x / width);
}

//= finds:misrounded call:^makeGrid\(.*\)\.cellOf\(
export function makeGrid(size: number) {
  return { cellOf: (x: number) => Math.floor(x / size) };
}

//= finds:misrounded call:^units\.toMillis\(
export const units = { toMillis: (seconds: number) => Math.floor(seconds * 1000) };

//= finds:misrounded call:^\[\.\.\.ticks\(
export function* ticks(end: number, step: number): Generator<number> {
  for (let at = 0; at <= end; at += step) yield at;
}

//= finds:misrounded call:^await\scharge\(
export async function charge(amount: number): Promise<number> {
  return Math.floor(amount * 100);
}

//= finds:not-finite call:^squash\(
export function squash(x: number): number {
  return ratio({ of: x });
}
function ratio(given: any) {
  return Math.exp(given.of) / (1 + Math.exp(given.of));
}

//= quiet
// Its one caller never gives the helper a large number.
export function gentle(x: number): number {
  return steep(Math.sin(x));
}
function steep(x: number): number {
  return Math.exp(x) / (1 + Math.exp(x));
}

//= finds:inaccurate call:^normaliseInto\(
export function normaliseInto(out: [number, number], x: number): void {
  out[0] = (1 - Math.cos(x)) / (x * x);
}

//= quiet
export function needsTheNetwork(x: number): number {
  return Math.floor(x * 100) + fetch.length;
}

//= quiet
export function spins(x: number): number {
  for (;;) x = x * 0.5 + 1;
}

//= quiet
export function recurses(x: number): number {
  return 0.1 + recurses(x / 3);
}

//= quiet
export function hoards(x: number): number {
  let all = [x];
  while (all.length > 0) all = [...all, ...all, ...new Array(Math.ceil(Math.abs(x))).fill(x / 3)];
  return x;
}
