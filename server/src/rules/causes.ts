// Why a bound is missing or poor.
import type { Span } from "../text/span";
import type { Bound } from "./bound";
import { CANCELLATION_FACTOR, MAX_CAUSES } from "./tuning";

export interface Cause {
  readonly code: "nonzero" | "domain" | "overflow" | "sign" | "cancellation" | "unstable" | "unsupported";
  /** The operation at fault. */
  readonly span: Span;
  /** The calls that led to it, outermost first. */
  readonly calls: readonly Span[];
  /** The named function that it lies in, where a call led there. */
  readonly callee?: string;
  /** What goes wrong. */
  readonly message: string;
  /** What to do about it, in general. */
  readonly advice?: string;
  /** Conditions that may clear it, to follow `@pre`. None has been tried. */
  readonly guesses?: readonly string[];
  /** For a jump to a whole number: the exact operand is one already. */
  readonly isWhole?: boolean;
  /** For a cancellation, the `rp` that it left. */
  readonly rp?: number;
}

export const NO_CAUSES: readonly Cause[] = [];

/** The causes that can make a result Infinity or NaN. */
export const HAZARDS = ["nonzero", "domain", "overflow"] as const;
export type HazardCode = (typeof HAZARDS)[number];

export function isHazard(code: string): code is HazardCode {
  return HAZARDS.some((hazard) => hazard === code);
}

export function withAdvice({ message, advice }: Pick<Cause, "message" | "advice">): string {
  return advice ? `${message} ${advice}` : message;
}

export function costsOnlyRp({ code }: Cause): boolean {
  return code === "sign" || code === "cancellation";
}

export function joinCauses(a: readonly Cause[], b: readonly Cause[]): readonly Cause[] {
  if (b.length === 0 || a === b) return a;
  if (a.length === 0) return b;
  const isNew = (cause: Cause): boolean => !a.some((other) => other.span === cause.span && other.code === cause.code);
  const added = b.filter(isNew);
  if (added.length === 0) return a;
  // Those that cost only `rp` are the first to make room.
  return [...a, ...added].sort((x, y) => Number(costsOnlyRp(x)) - Number(costsOnlyRp(y))).slice(0, MAX_CAUSES);
}

/** Drops the causes whose harm later operations have undone. */
export function liveCauses(causes: readonly Cause[], rp: Bound, ap: Bound): readonly Cause[] {
  if (ap.value === 0) return NO_CAUSES;
  const isUndone = (cause: Cause): boolean =>
    costsOnlyRp(cause) && rp.value * CANCELLATION_FACTOR < Math.min(cause.rp ?? Infinity, 1);
  return causes.some(isUndone) ? causes.filter((cause) => !isUndone(cause)) : causes;
}
