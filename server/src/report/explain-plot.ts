// The proved bound and the errors seen, across one input's range, as inline SVG.
import type { Plot } from "../service/analysis";
import { formatNumber, formatUp } from "./format-bounds";
import { markup, type Html } from "./html";
import { errorScale, inputScale } from "./plot-scale";
import { MAX_DEPTH_BELOW_BOUND } from "./tuning";

const [WIDTH, HEIGHT] = [480, 270];
const [LEFT, RIGHT, TOP, BOTTOM] = [58, 456, 12, 200];
/** A logarithmic axis has no place for zero, so exact results, and errors below its end, get a row under it. */
const LOWEST_ROW = 216;

export function plotFigure(plot: Plot): Html | undefined {
  const { input, measure } = plot;
  const bounds = plot.bounds.filter(({ lo, hi }) => Number.isFinite(lo) && Number.isFinite(hi));
  const samples = plot.samples.filter(({ at, error }) => Number.isFinite(at) && !Number.isNaN(error));
  const inputs = [...bounds.flatMap(({ lo, hi }) => [lo, hi]), ...samples.map(({ at }) => at)];
  if (inputs.length === 0) return undefined;

  const across = inputScale(Math.min(...inputs), Math.max(...inputs));
  const up = errorScale(...errorRange({ ...plot, bounds, samples }));
  const between = (from: number, to: number, fraction: number): number =>
    Number((from + (to - from) * Math.min(1, Math.max(0, fraction))).toFixed(1));
  const x = (value: number): number => between(LEFT, RIGHT, across.fraction(value));
  const belowAxis = (error: number): boolean => error === 0 || up.fraction(error) < 0;
  const y = (error: number): number => (belowAxis(error) ? LOWEST_ROW : between(BOTTOM, TOP, up.fraction(error)));
  const lowestLabel = samples.some(({ error }) => error > 0 && belowAxis(error)) ? "less" : "exact";

  const grid = [...up.ticks, 0].map(
    (tick) =>
      markup`<path class="grid" d="M${LEFT} ${y(tick)}H${RIGHT}"/><text x="${LEFT - 6}" y="${y(tick) + 4}" text-anchor="end">${tick === 0 ? lowestLabel : formatNumber(tick)}</text>`,
  );
  const marks = across.ticks.map(
    (tick) =>
      markup`<path class="grid" d="M${x(tick)} ${TOP}V${LOWEST_ROW + 8}"/><text x="${x(tick)}" y="${LOWEST_ROW + 24}" text-anchor="middle">${formatNumber(tick)}</text>`,
  );
  const gaps = bounds
    .filter(({ bound }) => bound === null)
    .map(({ lo, hi }) => markup`<path class="unbounded" d="M${x(lo)} ${TOP}H${x(hi)}V${BOTTOM}H${x(lo)}Z"/>`);
  const steps = bounds.map(({ lo, hi, bound }, index) => {
    const joined = index > 0 && bounds[index - 1].bound !== null;
    return bound === null ? "" : `${joined ? "L" : "M"}${x(lo)} ${y(bound)}H${x(hi)}`;
  });
  const dots = samples.map(
    ({ at, error }) =>
      markup`<circle class="sample" cx="${x(at)}" cy="${y(error)}" r="2"><title>${input} = ${at}: error ${formatUp(error)}</title></circle>`,
  );

  const title = `${measure === "rp" ? "Relative" : "Absolute"} error`;
  return markup`<figure><figcaption>${title} against <code>${input}</code>:
<span class="key bound">proved bound</span> ${dots.length > 0 && markup`<span class="key sample">errors seen</span>`}
${gaps.length > 0 && markup`<span class="key unbounded">no bound</span>`}</figcaption>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title} against ${input}">${gaps}${grid}${marks}${dots}
<path class="bound" d="${steps}"/><text x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 8}" text-anchor="middle">${input}</text></svg></figure>`;
}

function errorRange({ bounds, samples }: Plot): [number, number] {
  const drawable = (values: (number | null)[]): number[] =>
    values.filter((value): value is number => !!value && value < Infinity);
  const proved = drawable(bounds.map(({ bound }) => bound));
  const all = [...proved, ...drawable(samples.map(({ error }) => error))];
  if (all.length === 0) return [1e-17, 1e-16];
  const floor = proved.length > 0 ? Math.min(...proved) * MAX_DEPTH_BELOW_BOUND : 0;
  return [Math.max(Math.min(...all), floor), Math.max(...all)];
}
