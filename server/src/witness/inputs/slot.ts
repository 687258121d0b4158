import { type FormatName, FORMATS, roundTo } from "../../numeric/format";

/** One thing that the search chooses: a number, the length of an array, or which of a few cases holds. */
export interface Slot {
  readonly kind: "number" | "length" | "choice";
  /** `p.x`, `v[0]`, `v.length`. */
  readonly path: string;
  /** The path with `[i]` for each index: what the elements of one array share. */
  readonly group: string;
  readonly lo: number;
  readonly hi: number;
  readonly integer: boolean;
  readonly format: FormatName;
  /** The error that it may carry, as in `NumberInput`. */
  readonly rp: number;
  readonly ap: number;
}

export interface Choice {
  /** What the call is given. */
  readonly value: number;
  /**
   * What that stands for: the decimal that it prints as, or itself moved by this share, from -1 to 1, of the error
   * that it may carry.
   */
  readonly drift: number | "decimal";
}

/** A choice for every slot that the chosen lengths bring into being. */
export type Candidate = ReadonlyMap<Slot, Choice>;

/** From this length on, a run of one element is written with `fill`. */
export const MIN_FILLED = 8;

/** The value nearest to `wanted` that the slot can hold. */
export function fit(slot: Slot, wanted: number): number {
  const { max } = FORMATS[slot.format];
  const lo = Math.max(slot.integer ? Math.ceil(slot.lo) : slot.lo, -max);
  const hi = Math.min(slot.integer ? Math.floor(slot.hi) : slot.hi, max);
  const whole = slot.integer ? Math.round(wanted) : wanted;
  const inside = Math.min(Math.max(Number.isNaN(whole) ? 0 : whole, lo), hi);
  const nearest = roundTo(inside, { format: slot.format, rounding: "nearest" });
  if (nearest >= lo && nearest <= hi) return nearest + 0;
  return roundTo(inside, { format: slot.format, rounding: nearest < lo ? "up" : "down" }) + 0;
}

export function mayDrift({ rp, ap, integer }: Slot): boolean {
  return rp > 0 && ap > 0 && !integer;
}

/** `candidate` with one value in all of `slots`. */
export function withValue(candidate: Candidate, slots: readonly Slot[], value: number): Map<Slot, Choice> {
  const changed = new Map(candidate);
  for (const slot of slots) changed.set(slot, { value: fit(slot, value), drift: candidate.get(slot)?.drift ?? 0 });
  return changed;
}

export function withDrift(candidate: Candidate, slots: readonly Slot[], drift: Choice["drift"]): Candidate {
  const changed = new Map(candidate);
  for (const slot of slots) if (mayDrift(slot)) changed.set(slot, { value: valueOf(candidate, slot), drift });
  return changed;
}

export function valueOf(candidate: Candidate, slot: Slot): number {
  return candidate.get(slot)?.value ?? fit(slot, 0);
}

export function groupsOf(candidate: Candidate): Slot[][] {
  const groups = new Map<string, Slot[]>();
  for (const slot of candidate.keys()) {
    const group = groups.get(slot.group);
    if (group) group.push(slot);
    else groups.set(slot.group, [slot]);
  }
  return [...groups.values()];
}
