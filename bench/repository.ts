// What `olver check` pays for the files that it skips: 10,000 source files, of which 10 are annotated.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { median, runTimed } from "./measure";

const OLVER = resolve(import.meta.dirname, "../dist/olver.js");
const RUNS = 9;
const [FILES, ANNOTATED, FILES_IN_A_FOLDER] = [10_000, 10, 20];

/** About 4 kB, with the JSDoc tags that most code has. */
const PLAIN = Array.from(
  { length: 20 },
  (_, index) => `/**
 * Scales a value and shifts it.
 * @param value what to scale
 * @returns the scaled value
 */
export function scale${index}(value: number, factor: number): number {
  return value * factor + ${index};
}
`,
).join("\n");

const annotated = (helper: string): string => `import { scale1 } from "./${helper}";

// @pre x, y in [1, 1000]
// @rp return <= 3u
export function f(x: number, y: number): number {
  return scale1(x, y) / y;
}
`;

function writeRepository(root: string): void {
  for (let index = 0; index < FILES; index++) {
    const folder = join(root, `package${Math.floor(index / 500)}`, `part${Math.floor(index / FILES_IN_A_FOLDER)}`);
    mkdirSync(folder, { recursive: true });
    const text = index % (FILES / ANNOTATED) === 0 ? annotated(`file${index + 1}`) : PLAIN;
    writeFileSync(join(folder, `file${index}.ts`), text);
  }
  writeFileSync(join(root, ".gitignore"), "dist/\n");
  execFileSync("git", ["init", "-q"], { cwd: root });
  execFileSync("git", ["add", "-A"], { cwd: root });
}

interface Times {
  clock: number;
  cpu: number;
}

function secondsToProve(claims: number, folder: string): Times {
  const started = performance.now();
  const { output, milliseconds } = runTimed([process.execPath, OLVER, "check", "--format", "json", folder], "");
  const { proved } = JSON.parse(output).summary;
  if (proved !== claims) throw new Error(`${proved} claims were proved, not ${claims}`);
  return { clock: (performance.now() - started) / 1000, cpu: milliseconds / 1000 };
}

/** Prints a Markdown table. The two runs take turns, so that other work on the machine slows both alike. */
export function benchRepository(): void {
  const root = mkdtempSync(join(tmpdir(), "olver-repository-"));
  const [small, large] = [join(root, "small"), join(root, "large")];
  try {
    mkdirSync(small);
    writeFileSync(join(small, "one.ts"), "// @rp return <= u\nexport const f = (a: number, b: number) => a * b;\n");
    writeRepository(large);
    const runs = Array.from({ length: RUNS }, () => [secondsToProve(1, small), secondsToProve(ANNOTATED, large)]);
    console.log("| Time | Start-up, s | 10,000 files, s | Start-ups |\n| --- | --- | --- | --- |");
    for (const time of ["clock", "cpu"] as const) {
      const [startUp, whole] = [0, 1].map((side) => median(runs.map((run) => run[side][time])));
      console.log(`| ${time} | ${startUp.toFixed(2)} | ${whole.toFixed(2)} | ${(whole / startUp).toFixed(1)} |`);
    }
  } finally {
    rmSync(root, { recursive: true });
  }
}
