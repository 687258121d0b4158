// npm run soak -- [--minutes 10] [--seed N] [--family NAME] [--quick]: examines new programs until time is up.
// npm run soak -- FILE...: examines the functions in these files instead.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { examine, type Plan } from "./examine";
import { type Family, generateProgram } from "./generator/program";
import { describeFault, minimise } from "./minimise";
import { loadMpfr } from "./oracle/mpfr";
import { planFor } from "./plan";

const { values: options, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    minutes: { type: "string", default: "10" },
    seed: { type: "string", default: String(Math.floor(Math.random() * 1e9)) },
    family: { type: "string" },
    quick: { type: "boolean", default: false },
  },
});
const depths: Plan["depths"] = options.quick ? ["quick"] : ["quick", "full"];
const totals = { programs: 0, functions: 0, bounded: 0, bounds: 0, samples: 0, faults: 0 };
const started = Date.now();

function report(): void {
  const minutes = Number(((Date.now() - started) / 60_000).toFixed(1));
  const cpuMinutes = Number((process.cpuUsage().user / 60e6).toFixed(1));
  console.log(JSON.stringify({ firstSeed: Number(options.seed), minutes, cpuMinutes, ...totals }));
}

function tally(text: string, plan: Plan) {
  const { functions, bounded, bounds, samples, faults } = examine(text, plan);
  totals.programs++;
  totals.functions += functions;
  totals.bounded += bounded;
  totals.bounds += bounds;
  totals.samples += samples;
  totals.faults += Math.sign(faults.length);
  return faults;
}

function soak(): void {
  const deadline = Date.now() + Number(options.minutes) * 60_000;
  for (let seed = Number(options.seed); Date.now() < deadline; seed++) {
    if (totals.programs % 200 === 199) report();
    const plan = planFor(seed, 120, depths);
    const text = generateProgram(seed, options.family as Family | undefined);
    try {
      const [fault] = tally(text, plan);
      if (fault) console.log(`\nseed ${seed} ${plan.disguise ?? ""}, ${describeFault(minimise(fault, plan))}`);
    } catch (error) {
      totals.faults++;
      console.log(`\nseed ${seed}, exception: ${(error as Error).stack}\n${text}`);
    }
  }
}

async function main(): Promise<void> {
  await loadMpfr();
  if (files.length === 0) soak();
  for (const file of files) {
    const faults = tally(readFileSync(file, "utf8"), { seed: Number(options.seed), depths, samples: 600 });
    for (const { kind, message } of faults) console.log(`${file}: ${kind}: ${message}`);
  }
  report();
  process.exitCode = totals.faults > 0 ? 1 : 0;
}

void main();
