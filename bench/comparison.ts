// Olver's bounds and speed on each kernel, beside Gappa's.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { build } from "esbuild";
import { fasterIdioms } from "../scripts/faster-idioms.mjs";
import { hasGappa, runGappa } from "./gappa";
import { KERNELS } from "./kernels/all";
import type { Kernel } from "./kernels/kernel";
import { cpuTimeOf, geometricMean, median } from "./measure";

/** V8 goes on optimising for some thousands of analyses. */
const WARM_UPS = 150;
const WARM_UP_MS = 500;
const RUNS = 5;
/** One analysis is too short to time, and would seldom pay for its garbage. */
const BATCH = 10;

/** Bundled as the product is: the loader that runs this file slows every closure down. */
async function loadBundled(): Promise<typeof import("./kernels/bounds")> {
  const outfile = resolve(import.meta.dirname, "../.cache/bench/bounds.cjs");
  const entryPoints = [resolve(import.meta.dirname, "kernels/bounds.ts")];
  const alias = { "ts-morph": resolve(import.meta.dirname, "../scripts/load-compiler.mjs") };
  const define = { __dirname: JSON.stringify(resolve(import.meta.dirname, "../dist")) };
  await build({ entryPoints, outfile, bundle: true, platform: "node", alias, define, plugins: [fasterIdioms] });
  return createRequire(outfile)(outfile);
}

/** Each kernel runs so many times, or for so long. */
function warmUp(kernels: readonly Kernel[], analyse: (kernel: Kernel) => unknown): void {
  const spent = kernels.map(() => 0);
  for (let pass = 0; pass < WARM_UPS; pass++) {
    kernels.forEach((kernel, index) => {
      if (spent[index] < WARM_UP_MS) spent[index] += cpuTimeOf(() => analyse(kernel));
    });
  }
}

function timeOf(analyse: () => unknown): number {
  const batch = (): number => cpuTimeOf(() => Array.from({ length: BATCH }, analyse)) / BATCH;
  return median(Array.from({ length: RUNS }, batch));
}

const figure = (x: number | undefined): string => (x !== undefined && x < Infinity ? x.toPrecision(3) : "–");

function describeRatios(measure: string, pairs: [number, number][]): string {
  const ratios = pairs.filter(([, gappa]) => gappa < Infinity).map(([olver, gappa]) => olver / gappa);
  const figures = `geometric mean ${figure(geometricMean(ratios))}, median ${figure(median(ratios))}, largest ${figure(Math.max(...ratios))}`;
  return `Olver's ${measure} over Gappa's, on the ${ratios.length} kernels where Gappa has one: ${figures}.`;
}

/** Prints a Markdown table and a summary. */
export async function benchKernels(kernels: readonly Kernel[] = KERNELS): Promise<void> {
  const { boundsOf } = await loadBundled();
  const withGappa = hasGappa();
  warmUp(kernels, boundsOf);
  console.log(
    "| Kernel | `ap` | Gappa's | `rp` | Gappa's | ms | Gappa's |\n| --- | --- | --- | --- | --- | --- | --- |",
  );
  const rows = kernels.map((kernel) => {
    const { ap, rp } = boundsOf(kernel);
    const milliseconds = timeOf(() => boundsOf(kernel));
    const gappa = withGappa ? runGappa(kernel, RUNS) : undefined;
    const cells = [ap, gappa?.absolute, rp, gappa?.relative, milliseconds, gappa?.milliseconds].map(figure);
    console.log(`| ${kernel.name} | ${cells.join(" | ")} |`);
    return { ap, rp, milliseconds, gappa };
  });
  const advise = (kernel: Kernel): unknown => boundsOf(kernel, { withoutRemedies: false });
  warmUp(kernels, advise);
  const withAdvice = kernels.map((kernel) => timeOf(() => advise(kernel)));
  const [bare, advised] = [rows.map((row) => row.milliseconds), withAdvice].map(geometricMean).map(figure);
  console.log(`\nOlver takes ${bare} ms a kernel, and ${advised} ms with remedies for its warnings (geometric means).`);
  if (!withGappa) return console.log("Install gappa (on Debian, `apt install gappa`) to compare with it.");

  const both = rows.flatMap(({ gappa, ...olver }) => (gappa ? [{ olver, gappa }] : []));
  const speed = geometricMean(both.map(({ olver, gappa }) => gappa.milliseconds / olver.milliseconds));
  console.log(`On the ${both.length} kernels that Gappa can read, it is ${figure(speed)} times as fast.`);
  console.log(
    describeRatios(
      "`ap`",
      both.map(({ olver, gappa }) => [olver.ap, gappa.absolute]),
    ),
  );
  console.log(
    describeRatios(
      "`rp`",
      both.map(({ olver, gappa }) => [olver.rp, gappa.relative]),
    ),
  );
}
