// Numbers as text and bigints, in the exact run.
import * as real from "./real";
import { isFiniteValue, isValue, type Value } from "./real";

/** What a double that was read from text stands for. */
export function shortestSpelling(value: number): Value {
  return Number.isFinite(value) ? real.parseDecimal(String(value)) : value;
}

const tenTo = (power: number) => real.parseDecimal(`1e${power}`);

/** The whole number of units in the last place, a half going away from zero. */
function unitsIn(value: Value, places: number): bigint {
  return real.floorToBigInt(real.floor(real.add(real.multiply(real.abs(value), tenTo(places)), 0.5)));
}

function placesFor(value: Value, digits: number): number {
  if (value === 0) return digits - 1;
  let first = Math.floor(real.toReal(value).magnitude * Math.log10(2)) + 2;
  while (real.compare(real.abs(value), tenTo(first)) < 0) first--;
  return digits - 1 - first;
}

/** The texts that a run has made of numbers, each with the number that it stands for. */
export class Texts {
  private readonly made = new Map<string, Value>();

  write(method: string, value: Value, digits: number | undefined): string {
    if (!isFiniteValue(value)) return String(value);
    if (digits === undefined && method !== "toFixed")
      return this.keep(`=${real.toDouble(value)} ${this.made.size}`, value);
    // The engine throws for a count that is out of range.
    (1)[method as "toFixed"](digits);
    const places = method === "toFixed" ? (digits ?? 0) : placesFor(value, digits!);
    const text = `${real.sign(value) < 0 ? "-" : ""}${unitsIn(value, places)}e${-places}`;
    return this.keep(text, real.parseDecimal(text));
  }

  private keep(text: string, value: Value): string {
    this.made.set(text, value);
    return text;
  }

  /** `reader` is the engine's own `Number`, `parseFloat` or `parseInt`. */
  read(operand: unknown, reader: (text: string) => number): Value {
    if (isValue(operand)) return operand;
    if (typeof operand === "bigint") return real.make(operand, 1n, 0);
    if (typeof operand !== "string") return reader(operand as string) + 0;
    return this.made.get(operand) ?? shortestSpelling(reader(operand));
  }
}

export function toBigint(operand: unknown): bigint {
  if (!isValue(operand)) return BigInt(operand as string);
  if (!isFiniteValue(operand) || real.compare(real.floor(operand), operand) !== 0) throw new RangeError("not whole");
  return real.floorToBigInt(real.floor(operand));
}
