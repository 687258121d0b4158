// How long `olver check` takes to report on each hostile file, under a 1 GB heap.
import { checkUnderOneGigabyte, HOSTILE } from "../test/limits/hostile";

/** Prints a Markdown table. */
export function benchLimits(): void {
  console.log("| file | seconds | report |\n| --- | --- | --- |");
  for (const { name, content } of HOSTILE) {
    const { seconds, outcomes, stderr } = checkUnderOneGigabyte(content());
    console.log(`| ${name} | ${seconds.toFixed(1)} | ${stderr.slice(0, 80) || [...new Set(outcomes)].join(", ")} |`);
  }
}

if (/limits\.ts$/.test(process.argv[1])) benchLimits();
