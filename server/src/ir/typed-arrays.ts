import type { FormatName } from "../numeric/format";
import { type Interval, interval } from "../numeric/interval";

export interface TypedArrayKind {
  readonly format?: FormatName;
  /** The operation that a store applies. */
  readonly rounds?: "fround" | "f16round";
  readonly integers?: Interval;
  readonly clamps?: boolean;
}

const whole = (lo: number, hi: number): TypedArrayKind => ({ integers: interval(lo, hi) });

/** The typed arrays that hold numbers. */
export const TYPED_ARRAYS: ReadonlyMap<string, TypedArrayKind> = new Map([
  ["Float64Array", { format: "binary64" }],
  ["Float32Array", { format: "binary32", rounds: "fround" }],
  ["Float16Array", { format: "binary16", rounds: "f16round" }],
  ["Int8Array", whole(-128, 127)],
  ["Uint8Array", whole(0, 255)],
  ["Uint8ClampedArray", { ...whole(0, 255), clamps: true }],
  ["Int16Array", whole(-32768, 32767)],
  ["Uint16Array", whole(0, 65535)],
  ["Int32Array", whole(-(2 ** 31), 2 ** 31 - 1)],
  ["Uint32Array", whole(0, 2 ** 32 - 1)],
]);
