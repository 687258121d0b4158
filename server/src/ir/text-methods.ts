// The built-ins between numbers and text that every interpreter models.

export const NUMBER_METHODS: ReadonlySet<string> = new Set(["toFixed", "toPrecision", "toString"]);

/** Each makes a string of strings and positions, and runs no other code. */
export const STRING_METHODS: ReadonlySet<string> = new Set([
  ..."trim trimStart trimEnd slice substring charAt replace replaceAll".split(" "),
  ..."toLowerCase toUpperCase padStart padEnd".split(" "),
]);

/** With no radix, `parseInt` reads `0x10` as 16. */
export const READERS = { Number, parseFloat, parseInt, parseInt10: (text: string): number => parseInt(text, 10) };

export type Reader = keyof typeof READERS;
