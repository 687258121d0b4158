// Files past anything that people write. Each must end in a report that says what stood in the way.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Hostile {
  name: string;
  content: () => string | Uint8Array;
  /** The report must give one of these: a diagnostic's code, or `proved`. */
  outcomes: string[];
}

const NOT_PROVED = ["limit", "unproved", "refuted"];
const lines = (count: number, write: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => write(i)).join("\n");
const claiming = (body: string, bound = "u") =>
  `// @pre x in [1, 2]\n// @rp return <= ${bound}\nexport function f(x: number): number {\n${body}\n}\n`;

export const HOSTILE: Hostile[] = [
  {
    name: "50,000 nested parentheses",
    content: () => claiming(`return ${"(".repeat(50_000)}x${")".repeat(50_000)};`),
    outcomes: ["limit"],
  },
  {
    name: "a sum of 50,000 terms",
    content: () => claiming(`return x${" + x".repeat(49_999)};`, "50000u"),
    outcomes: ["proved"],
  },
  {
    name: "a sum of 50,000 terms with a false claim",
    content: () => claiming(`return x${" + x".repeat(49_999)};`),
    outcomes: NOT_PROVED,
  },
  {
    name: "300 constants that each lose digits",
    content: () =>
      claiming(
        `const c0 = x;\n${lines(300, (i) => `const c${i + 1} = c${i} + (Math.exp(x / ${i + 1}e6) - 1);`)}\nreturn c300 - x;`,
      ),
    outcomes: NOT_PROVED,
  },
  {
    name: "10¹⁵ iterations",
    content: () => claiming("let sum = 0;\nfor (let i = 0; i < 1e15; i++) sum += x;\nreturn sum;"),
    outcomes: NOT_PROVED,
  },
  {
    name: "an endless loop",
    content: () => claiming("let y = x;\nwhile (y > 0) y = y * 0.1 + 1;\nreturn y;"),
    outcomes: [...NOT_PROVED, "proved"],
  },
  {
    name: "300 branches in a row",
    content: () =>
      claiming(`let y = x;\n${lines(300, (i) => `if (y > ${1 + i / 256}) y = y * 0.9; else y = y + 0.3;`)}\nreturn y;`),
    outcomes: NOT_PROVED,
  },
  {
    name: "a call tree of 2⁶⁰ leaves",
    content: () =>
      `const g0 = (x: number) => x * 0.1;\n` +
      lines(60, (i) => `const g${i + 1} = (x: number) => g${i}(x + 1) + g${i}(x * 1.1);`) +
      `\n${claiming("return g60(x);", "200u")}`,
    outcomes: ["proved"],
  },
  {
    name: "a bound of 9 ** 9 ** 9 ** 9",
    content: () => claiming("return x * x;", "9 ** 9 ** 9 ** 9"),
    outcomes: ["limit", "annotation", "unproved", "proved"],
  },
  { name: "the literal 1e999999999", content: () => claiming("return x * 1e999999999;"), outcomes: NOT_PROVED },
  {
    name: "the literal 1e-999999999",
    content: () => claiming("return x * 1e-999999999;", "0"),
    outcomes: [...NOT_PROVED, "proved"],
  },
  {
    name: "an array of 2³¹ elements",
    content: () => claiming("const xs = new Float64Array(2 ** 31).fill(x);\nreturn xs.reduce((sum, e) => sum + e, 0);"),
    outcomes: NOT_PROVED,
  },
  {
    name: "an input of 2³¹ elements",
    content: () =>
      "// @pre xs in [1, 2] && xs.length == 2 ** 31\n// @rp return <= u\n" +
      "export const f = (xs: number[]) => xs.reduce((sum, e) => sum + e, 0);\n",
    outcomes: NOT_PROVED,
  },
  {
    name: "a binary file",
    content: () =>
      Buffer.concat([Buffer.from("// @rp return <= u\n"), Uint8Array.from({ length: 1e5 }, (_, i) => (i * i) % 251)]),
    outcomes: ["unreadable"],
  },
  {
    name: "a file of 100 MB",
    content: () => claiming("return x * x;") + "var filler = 1234;\n".repeat(5_300_000),
    outcomes: ["limit"],
  },
];

export interface Checked {
  status: number | null;
  stderr: string;
  /** The codes and verdicts in the report; for a scan, the kinds too, and `skipped` if a function could not be run. */
  outcomes: string[];
  seconds: number;
}

interface Reported {
  findings?: { kind: string }[];
  unscanned?: { code: string }[];
  summary?: { skipped: number };
  files?: { functions: { claims: { verdict: string }[] }[]; diagnostics: { code: string }[] }[];
}

/** Runs the built command on one file, under a 1 GB heap. */
export function checkUnderOneGigabyte(content: string | Uint8Array, verb: "check" | "scan" = "check"): Checked {
  const folder = mkdtempSync(join(tmpdir(), "olver-limits-"));
  try {
    writeFileSync(join(folder, "hostile.ts"), content);
    const command = [
      "--max-old-space-size=1024",
      join(process.cwd(), "dist/olver.js"),
      verb,
      "--format",
      "json",
      "hostile.ts",
    ];
    const started = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, command, {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
      timeout: 110_000,
    });
    const seconds = (performance.now() - started) / 1000;
    const {
      files = [],
      findings,
      unscanned = [],
      summary,
    }: Reported = stdout.startsWith("{") ? JSON.parse(stdout) : {};
    const outcomes = files.flatMap(({ functions, diagnostics }) => [
      ...functions.flatMap(({ claims }) => claims.map(({ verdict }) => verdict)),
      ...diagnostics.map(({ code }) => code),
    ]);
    if (findings) outcomes.push(...findings.map(({ kind }) => kind), ...unscanned.map(({ code }) => code));
    if (findings && summary?.skipped) outcomes.push("skipped");
    return {
      status,
      stderr: stderr + (stdout.match(/.*(?:call stack|heap|internal error).*/i)?.[0] ?? ""),
      outcomes,
      seconds,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
