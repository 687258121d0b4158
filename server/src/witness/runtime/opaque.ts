import { ABANDONED } from "../base/meter";
import { Reference, Scope, type Value } from "./values";

/** A value that can be passed around, but ends the run if anything looks at it. */
export class Opaque extends Reference {}

/** A text input that is none of these strings. A run in which it meets another adds that one, and ends. */
export class OtherText extends Opaque {
  constructor(readonly words: string[]) {
    super();
  }

  meet(words: Iterable<string>): void {
    for (const word of words) if (!this.words.includes(word)) this.words.push(word);
  }
}

/** The text of a number, which can only be read back. */
export class WrittenNumber<N> extends Opaque {
  constructor(readonly value: N) {
    super();
  }
}

export const UNKNOWN = new Opaque();
export const TEXT = new Opaque();
/** An input that the search does not choose. A call that is shown passes `undefined` for it. */
export const OMITTED = new Opaque();

/** For code that looks at a value. */
export function inspected<N>(value: Value<N>): Value<N> {
  if (value instanceof Opaque) throw ABANDONED;
  return value;
}

/** The scope of code outside any call, whose `this` is unknown. */
export const outermostScope = <N>(): Scope<N> => new Scope<N>([], [], undefined, UNKNOWN);
