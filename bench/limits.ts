// How long `olver check` and `olver scan` take to report on each hostile file, under a 1 GB heap.
import { checkUnderOneGigabyte, HOSTILE } from "../test/limits/hostile";

/** Prints a Markdown table. */
export function benchLimits(): void {
  console.log(`| file | check, seconds | report | scan, seconds | report |\n|${" --- |".repeat(5)}`);
  for (const { name, content } of HOSTILE) {
    const cells = (["check", "scan"] as const).flatMap((verb) => {
      const { seconds, outcomes, stderr, status } = checkUnderOneGigabyte(content(), verb);
      const report = status === null ? "did not end" : [...new Set(outcomes)].join(", ") || "nothing";
      return [seconds.toFixed(1), stderr.slice(0, 80) || report];
    });
    console.log(`| ${[name, ...cells].join(" | ")} |`);
  }
}

if (/limits\.ts$/.test(process.argv[1])) benchLimits();
