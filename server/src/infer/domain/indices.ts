// Which element of an array is meant.
import { constant, type Polynomial } from "../../rules/polynomial";
import type { Term } from "./term";

/** The same in both runs. */
export interface Index {
  /** Equal keys mean equal indices. */
  readonly key: string;
  /** The id of the newest thing that it depends on. */
  readonly age: number;
  readonly constant?: number;
  readonly term?: Term;
  readonly least?: Polynomial;
  readonly most?: Polynomial;
  /** It stands for any number of indices between its limits. */
  readonly many?: boolean;
}

export function constantIndex(value: number): Index {
  const form = constant(value);
  return { key: String(value), age: 0, constant: value, least: form, most: form };
}

export function keyOfAll(indices: readonly Index[]): string {
  return indices.length === 1 ? indices[0].key : indices.map((index) => index.key).join(";");
}

export function standsForMany(indices: readonly Index[]): boolean {
  return indices.some((index) => index.many);
}
