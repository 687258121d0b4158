// What a value may point to, in the search for later writes.
import type { FunctionIR } from "../../ir/program";
import { LoadedObject, type Slot } from "./memory";

/** A function that later code makes stands for all that are made from it. */
export type Target = LoadedObject | FunctionIR;
export type Targets = ReadonlySet<Target>;

export const NONE: Targets = new Set();

/** Arguments whose places are not known. As the last of a list, it stands for every later one too. */
export class Spread extends Set<Target> {}

/** Listed twice, as the rules for `call` and for built-in functions read their first two arguments by position. */
export function spreading(targets: Iterable<Target>): Targets[] {
  const spread = new Spread(targets);
  return [spread, spread];
}

export function loaded(targets: Iterable<Target>): LoadedObject[] {
  return [...targets].filter((target) => target instanceof LoadedObject);
}

export function objectsIn({ value, accessors }: Slot): LoadedObject[] {
  return [value, accessors?.get, accessors?.set].filter((each) => each instanceof LoadedObject);
}
