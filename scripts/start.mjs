// Shows both ways in on examples/: a scan of code with no annotations, and claims that are proved.
import { spawnSync } from "node:child_process";

/** Each with the exit status that it should have. A scan that finds a fault fails. */
const COMMANDS = [
  ["scan examples/unchecked", 1],
  ["check examples", 0],
];

for (const [command, expected] of COMMANDS) {
  console.log(`\n$ olver ${command}\n`);
  const { status } = spawnSync(process.execPath, ["dist/olver.js", ...command.split(" ")], { stdio: "inherit" });
  if (status !== expected) process.exitCode = 1;
}
