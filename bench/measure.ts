// Timing and averages. Other work on the machine disturbs CPU time less than it does the clock.
import { spawnSync } from "node:child_process";

/** Of this process, in milliseconds. */
export function cpuTimeOf(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** Runs a command, and gives all that it printed and its CPU time in milliseconds. */
export function runTimed(command: string[], input: string): { output: string; milliseconds: number } {
  const script = 'TIMEFORMAT="%3U %3S"; time "$@" 2>&1';
  const env = { ...process.env, LC_ALL: "C" };
  const { stdout, stderr } = spawnSync("bash", ["-c", script, "bash", ...command], { input, env, encoding: "utf8" });
  const [user, system] = stderr.trim().split(" ").map(Number);
  return { output: stdout, milliseconds: 1000 * (user + system) };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
