export type FormatName = "binary64" | "binary32" | "binary16" | "bfloat16";
export type Rounding = "nearest" | "up" | "down" | "toward-zero";

/** The arithmetic that a function is taken to run in. */
export interface Model {
  readonly format: FormatName;
  readonly rounding: Rounding;
}
