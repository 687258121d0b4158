import type { Random } from "../random";

/**
 * What a program is made of. `positive` keeps to sums and products of positive numbers, where `rp` survives;
 * `tame` mixes signs but stays inside each function's domain; `wild` does anything.
 */
export type Mood = "positive" | "tame" | "wild";

export interface ArrayName {
  name: string;
  /** Indices below this exist. */
  length: number;
}

/** What the code being written may mention. A block works on a copy, so its declarations end with it. */
export interface Scope {
  random: Random;
  mood: Mood;
  /** How often a program uses steps (`floor`, `%`), which cost it most of its accuracy. */
  jumpiness: number;
  /** How often a declaration has a claim. */
  claimChance: number;
  /** Code that reads a number. */
  numbers: string[];
  /** Code that can be assigned a number. */
  places: string[];
  /** Small whole numbers that are not negative: counters and lengths. */
  counts: string[];
  flags: string[];
  arrays: ArrayName[];
  /** Objects with the fields `x` and `y`. */
  points: string[];
  /** Which of the parameters `ps`, an array of points, and `rows`, an array of arrays, there are. */
  collections: string[];
  /** Functions of two numbers. */
  functions: string[];
  /** Ways to leave the enclosing loops. */
  jumps: string[];
  /** Expressions written so far. Repeating one exercises all that rests on two values being the same. */
  repeats: string[];
  /** How many more levels of statements may nest. */
  room: number;
  /** Writes what the enclosing function returns. */
  result: (scope: Scope) => string;
  fresh: (stem: string) => string;
  /** Adds a declaration at the top level, once. */
  declare: (code: string) => void;
}

export function inner(scope: Scope, added: Partial<Scope> = {}): Scope {
  const joined = <K extends "numbers" | "places" | "counts" | "arrays" | "points" | "functions" | "jumps" | "repeats">(
    key: K,
  ) => [...scope[key], ...(added[key] ?? [])] as Scope[K];
  return {
    ...scope,
    numbers: joined("numbers"),
    places: joined("places"),
    counts: joined("counts"),
    arrays: joined("arrays"),
    points: joined("points"),
    functions: joined("functions"),
    jumps: joined("jumps"),
    repeats: joined("repeats"),
    room: scope.room - 1,
  };
}

/** Favours what was declared last, so that values flow through the whole program. */
export function recent<T>({ random }: Scope, items: T[]): T {
  return items[Math.floor((1 - random.fraction() ** 1.7) * items.length * (1 - 1e-9))];
}
