import { powerOfTen } from "../rules/fraction";
import { MAX_TICKS } from "./tuning";

interface Scale {
  /** From 0 at the low end to 1 at the high end. */
  fraction(value: number): number;
  ticks: number[];
}

/** For an input: logarithmic where it spans several powers of ten on one side of zero. */
export function inputScale(low: number, high: number): Scale {
  if (low > 0 && high / low >= 1000) return logScale(low, high);
  if (high < 0 && low / high >= 1000) {
    const mirrored = logScale(-high, -low);
    return { fraction: (value) => 1 - mirrored.fraction(-value), ticks: mirrored.ticks.map((tick) => -tick) };
  }
  return linearScale(low, high);
}

/** For errors: whole powers of ten around them. */
export function errorScale(low: number, high: number): Scale {
  const first = Math.max(-323, Math.floor(Math.log10(low)));
  const last = Math.max(first + 1, Math.floor(Math.log10(high)) + 1);
  return logScale(powerOfTen(first), Math.min(powerOfTen(last), Number.MAX_VALUE));
}

function logScale(low: number, high: number): Scale {
  const [start, end] = [Math.log10(low), Math.log10(high)];
  const step = Math.max(1, Math.ceil((end - start) / MAX_TICKS));
  const ticks: number[] = [];
  // The logarithm of a power of ten may be a hair off, which must not cost an end its tick.
  for (let power = Math.ceil(start / step - 1e-9) * step; power <= end + 1e-9; power += step)
    ticks.push(powerOfTen(power));
  return { fraction: (value) => (Math.log10(value) - start) / (end - start), ticks };
}

function linearScale(low: number, high: number): Scale {
  // Halved, so that the width of the widest range is finite.
  const halfWidth = high / 2 - low / 2;
  if (!(halfWidth > 0)) return { fraction: () => 0.5, ticks: [low] };
  const roughStep = halfWidth / (MAX_TICKS / 2);
  const magnitude = powerOfTen(Math.floor(Math.log10(roughStep)));
  const step = magnitude * ([1, 2, 5].find((factor) => factor * magnitude >= roughStep) ?? 10);
  const ticks = Array.from({ length: MAX_TICKS + 1 }, (_, index) =>
    Number(((Math.ceil(low / step) + index) * step).toPrecision(15)),
  );
  return {
    fraction: (value) => (value / 2 - low / 2) / halfWidth,
    ticks: [...new Set(ticks)].filter((tick) => low <= tick && tick <= high),
  };
}
