// How the time and memory of `olver check` grow with the length of a straight-line function.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { median } from "./measure";

const OLVER = resolve(import.meta.dirname, "../dist/olver.js");
const RUNS = 3;
const SIZES = [10_000, 100_000];

/** Loaded into the command and into the process that it starts for the analysis. */
const REPORT_USAGE = `
process.on("SIGTERM", () => process.exit());
process.on("exit", () => require("node:fs").appendFileSync("usage", JSON.stringify(process.resourceUsage()) + "\\n"));
`;

const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** Each writes a function of so many operations, with a true claim. */
export const SHAPES: Record<string, (operations: number) => string> = {
  "dot product": (operations) => `// @pre x, y in [1, 2]
// @rp return <= ${operations / 2 + 1}u
export function f(x: number[], y: number[]): number {
let sum = 0;
${lines(operations / 2, (index) => `sum += x[${index}] * y[${index}];`)}
return sum;
}`,
  "Horner's rule": (operations) => `// @pre x in [-0.9, 0.9]
// @ap return <= 1e-12
export function f(x: number): number {
let p = 1;
${lines(operations / 2, (index) => `p = p * x + 0.${1 + ((index * 7919) % 9973)};`)}
return p;
}`,
  // Only refinement sees that the error of `start` cancels.
  "change of a sum": (operations) => `// @pre start, x in [1, 2]
// @ap start <= 0.001
// @ap return <= 1e-5
export function f(start: number, x: number[]): number {
let sum = start;
${lines(operations / 2, (index) => `sum += x[${index}] / 3;`)}
return sum - start;
}`,
};

interface Usage {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
  verdict: string;
}

async function check(folder: string): Promise<Usage> {
  writeFileSync(join(folder, "usage"), "");
  const env = { ...process.env, NODE_OPTIONS: "--require ./usage.cjs" };
  const command = [OLVER, "check", "--format", "json", "long.ts"];
  const started = performance.now();
  const { stdout } = spawnSync(process.execPath, command, { cwd: folder, env, encoding: "utf8", maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - started) / 1000;
  // The analysing process ends just after the command.
  await delay(500);
  const reports = readFileSync(join(folder, "usage"), "utf8").trim().split("\n");
  const total = (part: (usage: NodeJS.ResourceUsage) => number): number =>
    reports.reduce((sum, report) => sum + part(JSON.parse(report)), 0);
  return {
    seconds,
    cpuSeconds: total(({ userCPUTime, systemCPUTime }) => userCPUTime + systemCPUTime) / 1e6,
    megabytes: total(({ maxRSS }) => maxRSS) / 1024,
    verdict: JSON.parse(stdout).files[0].functions[0]?.claims[0]?.verdict ?? "not analysed",
  };
}

async function measure(source: string): Promise<Usage> {
  const folder = mkdtempSync(join(tmpdir(), "olver-scaling-"));
  try {
    writeFileSync(join(folder, "long.ts"), source);
    writeFileSync(join(folder, "usage.cjs"), REPORT_USAGE);
    const runs: Usage[] = [];
    while (runs.length < RUNS) runs.push(await check(folder));
    const middle = (key: "seconds" | "cpuSeconds" | "megabytes"): number => median(runs.map((run) => run[key]));
    return { ...runs[0], seconds: middle("seconds"), cpuSeconds: middle("cpuSeconds"), megabytes: middle("megabytes") };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Prints a Markdown table. */
export async function benchScaling(): Promise<void> {
  const startUp = await measure("// @rp return <= u\nexport const f = (a: number, b: number): number => a * b;\n");
  const row = (name: string, operations: number, { seconds, cpuSeconds, megabytes, verdict }: Usage): void => {
    const times = `${seconds.toFixed(2)} | ${(seconds / startUp.seconds).toFixed(1)} | ${cpuSeconds.toFixed(2)}`;
    console.log(`| ${name} | ${operations.toLocaleString("en")} | ${times} | ${megabytes.toFixed(0)} | ${verdict} |`);
  };
  console.log("| Function | Operations | Seconds | Start-ups | CPU seconds | MB | Claim |");
  console.log("| --- | --- | --- | --- | --- | --- | --- |");
  row("start-up", 1, startUp);
  for (const [name, write] of Object.entries(SHAPES))
    for (const size of SIZES) row(name, size, await measure(write(size)));
}
