// How the time and memory of `olver check` grow with the length of a straight-line function.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { median } from "./measure";

const OLVER = resolve(import.meta.dirname, "../dist/olver.js");
const RUNS = 5;
const SIZES = [10_000, 100_000];
const REPORT_USAGE = `data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))`;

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

function check(path: string): Usage {
  const command = ["--import", REPORT_USAGE, OLVER, "check", "--format", "json", path];
  const started = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - started) / 1000;
  const usage: NodeJS.ResourceUsage = JSON.parse(stderr.trim().split("\n").at(-1)!);
  const verdict = JSON.parse(stdout).files[0].functions[0]?.claims[0]?.verdict ?? "not analysed";
  return {
    seconds,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: usage.maxRSS / 1024,
    verdict,
  };
}

function measure(source: string): Usage {
  const folder = mkdtempSync(join(tmpdir(), "olver-scaling-"));
  try {
    writeFileSync(join(folder, "long.ts"), source);
    const runs = Array.from({ length: RUNS }, () => check(join(folder, "long.ts")));
    const middle = (key: "seconds" | "cpuSeconds" | "megabytes"): number => median(runs.map((run) => run[key]));
    return { ...runs[0], seconds: middle("seconds"), cpuSeconds: middle("cpuSeconds"), megabytes: middle("megabytes") };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Prints a Markdown table. */
export function benchScaling(): void {
  const startUp = measure("// @rp return <= u\nexport const f = (a: number, b: number): number => a * b;\n");
  const row = (name: string, operations: number, { seconds, cpuSeconds, megabytes, verdict }: Usage): void => {
    const times = `${seconds.toFixed(2)} | ${(seconds / startUp.seconds).toFixed(1)} | ${cpuSeconds.toFixed(2)}`;
    console.log(`| ${name} | ${operations.toLocaleString("en")} | ${times} | ${megabytes.toFixed(0)} | ${verdict} |`);
  };
  console.log("| Function | Operations | Seconds | Start-ups | CPU seconds | MB | Claim |");
  console.log("| --- | --- | --- | --- | --- | --- | --- |");
  row("start-up", 1, startUp);
  for (const [name, write] of Object.entries(SHAPES)) for (const size of SIZES) row(name, size, measure(write(size)));
}
