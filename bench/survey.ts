// npm run survey -- [--scan] [FOLDER...]: runs `olver check --all --range 0.5,2` on libraries not written for it,
// and holds its bounds against calls of the real functions. It does the same with `olver scan` and its findings.
// `--scan` leaves out the first part. With no folder, it installs three from npm.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { loadMpfr } from "../test/property/oracle/mpfr";
import { type Count, examineLibrary, RANGE } from "./survey/library";
import { replayFindings } from "./survey/replay";

const LIBRARIES = [
  { name: "simple-statistics", version: "8.0.0", sources: "src" },
  { name: "gl-matrix", version: "3.4.4", sources: "esm" },
  { name: "culori", version: "4.0.2", sources: "src" },
];

function installLibraries(): string[] {
  const home = join(tmpdir(), "olver-survey");
  const folders = LIBRARIES.map(({ name, sources }) => join(home, "node_modules", name, sources));
  if (!folders.every(existsSync)) {
    mkdirSync(home, { recursive: true });
    const packages = LIBRARIES.map(({ name, version }) => `${name}@${version}`);
    execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--prefix", home, ...packages], {
      stdio: "ignore",
    });
  }
  return folders;
}

/** The quickest of three runs, in seconds. */
function timeOlver(folder: string, args = ["check", "--all", "--range", RANGE.join()]): number {
  const command = [resolve("dist/olver.js"), ...args, "--format", "json", "."];
  const times = [0, 1, 2].map(() => {
    const started = performance.now();
    const { status, stderr } = spawnSync(process.execPath, command, {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (status !== 0 && status !== 1) throw new Error(`olver failed on ${folder}: ${stderr}`);
    return (performance.now() - started) / 1000;
  });
  return Math.min(...times);
}

function timeStartUp(): number {
  const folder = mkdtempSync(join(tmpdir(), "olver-start-"));
  writeFileSync(
    join(folder, "one.ts"),
    "// @rp return <= u\nexport const product = (a: number, b: number) => a * b;\n",
  );
  const seconds = timeOlver(folder);
  rmSync(folder, { recursive: true });
  return seconds;
}

const share = ({ functions, bounded }: Count) =>
  `${bounded} of ${functions} (${Math.round((100 * bounded) / functions)}%)`;

const nameOf = (folder: string): string => folder.split(/node_modules./).at(-1)!;

/** Prints Markdown, and says whether every finding that could be called came out as it was reported. */
function surveyScans(folders: string[]): boolean {
  console.log(
    "\n| library | scan, seconds | check --all, seconds | ratio | findings | replayed | not callable | wrong |",
  );
  console.log(`|${" --- |".repeat(8)}`);
  const replays = folders.flatMap((folder) => {
    const [scan, check] = [timeOlver(folder, ["scan"]), timeOlver(folder, ["check", "--all"])];
    const own = replayFindings(folder);
    const counts = ["replayed", "not callable", "wrong"].map(
      (wanted) => own.filter(({ outcome }) => outcome === wanted).length,
    );
    const times = [scan, check, scan / check].map((figure) => figure.toFixed(1));
    console.log(`| ${[nameOf(folder), ...times, own.length, ...counts].join(" | ")} |`);
    return own;
  });
  for (const { outcome, account } of replays)
    if (outcome !== "replayed") console.log(`\n${outcome.toUpperCase()}: ${account}`);
  return replays.every(({ outcome }) => outcome !== "wrong");
}

/** Prints Markdown, and says whether every bound held. */
async function surveyBounds(folders: string[]): Promise<boolean> {
  await loadMpfr();
  const startUp = timeStartUp();
  const surveyed = folders.map((folder) => ({
    name: nameOf(folder),
    seconds: timeOlver(folder),
    ...examineLibrary(folder),
  }));

  console.log(`Start-up takes ${startUp.toFixed(2)} s.\n`);
  console.log(
    "| library | seconds | × start-up | bounded, returning a number | bounded, all | called | calls | broken |",
  );
  console.log(`|${" --- |".repeat(8)}`);
  for (const { name, seconds, scalar, all, called, samples, breaches } of surveyed) {
    const cells = [
      name,
      seconds.toFixed(1),
      (seconds / startUp).toFixed(1),
      share(scalar),
      share(all),
      called,
      samples,
      breaches.length,
    ];
    console.log(`| ${cells.join(" | ")} |`);
  }
  for (const { name, reasons, breaches } of surveyed) {
    console.log(`\nWhy functions of ${name} have no bound:\n`);
    const ranked = [...reasons].sort(([, a], [, b]) => b.length - a.length);
    for (const [reason, places] of ranked)
      console.log(`- ${places.length} × ${reason} (${places.slice(0, 3).join(", ")})`);
    for (const breach of breaches) console.log(`\nBROKEN: ${breach}`);
  }
  return surveyed.every(({ breaches }) => breaches.length === 0);
}

export async function benchSurvey(folders = installLibraries(), onlyScan = false): Promise<boolean> {
  const held = onlyScan || (await surveyBounds(folders));
  return surveyScans(folders) && held;
}

if (/survey\.ts$/.test(process.argv[1])) {
  const args = process.argv.slice(2);
  const folders = args.filter((arg) => arg !== "--scan").map((folder) => resolve(folder));
  void benchSurvey(folders.length > 0 ? folders : undefined, args.includes("--scan")).then(
    (held) => (process.exitCode = held ? 0 : 1),
  );
}
