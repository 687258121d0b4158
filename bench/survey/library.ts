// What Olver makes of one library, and whether it is true.
import { readdirSync, readFileSync } from "node:fs";
import { relative } from "node:path";
import { absolutePath, nodeHost } from "../../server/src/host/node-host";
import type { FileAnalysis, FunctionAnalysis } from "../../server/src/service/analysis";
import { Workspace } from "../../server/src/service/workspace";
import { literalsIn } from "../../test/property/examine";
import { hunt } from "../../test/property/hunt";
import { promisesOf } from "../../test/property/promises";
import { Random } from "../../test/property/random";
import { findSubjects } from "../../test/property/sampling/subject";
import { probed } from "./probe";

export const RANGE: [number, number] = [0.5, 2];

export interface Count {
  functions: number;
  bounded: number;
}

export interface Findings {
  /** Functions that return a number from float arithmetic. */
  scalar: Count;
  /** Those, and the ones that return or write several. All of a function's numbers must have a bound for it to count. */
  all: Count;
  /** Why functions have no bound, and where. */
  reasons: Map<string, string[]>;
  /** Functions whose bounds were held against the oracle, and on how many calls. */
  called: number;
  samples: number;
  breaches: string[];
}

const read = (path: string) => (nodeHost.isFile(path) ? readFileSync(path, "utf8") : undefined);

function callAndCompare({ path, text, functions }: FileAnalysis, findings: Findings): void {
  for (const subject of findSubjects(text, path, read)) {
    const analysis = functions.find(({ name }) => name === subject.name);
    if (!analysis?.usesFloats || !analysis.results.some(({ rp, ap }) => rp ?? ap)) continue;
    const shaped = probed(subject, RANGE);
    const effort = {
      random: new Random(1),
      samples: 100,
      landmarks: literalsIn(text.slice(analysis.span.start, analysis.span.end)),
    };
    const { samples, breaches, closest } = hunt(shaped, promisesOf(shaped, analysis), effort);
    // Where no error was ever seen, the calls may all have thrown.
    if (closest.size > 0) findings.called++;
    if (closest.size > 0) findings.samples += samples;
    findings.breaches.push(...breaches.slice(0, 1).map(({ message }) => `${path}, ${subject.name}: ${message}`));
  }
}

function count(fn: FunctionAnalysis, where: string, findings: Findings): void {
  const lost = fn.results.find(({ rp, ap }) => !rp && !ap);
  const isScalar = fn.results.some(({ target }) => target === "return");
  for (const tally of isScalar ? [findings.scalar, findings.all] : [findings.all]) {
    tally.functions++;
    if (!lost) tally.bounded++;
  }
  if (!lost) return;
  const reason = lost.loss
    ? `${lost.loss.code}: ${lost.loss.message
        .replace(/`[^`]*`/g, "…")
        .replace(/-?\d[\d.e+-]*/g, "N")
        .slice(0, 70)}`
    : "no reason given";
  findings.reasons.set(reason, [...(findings.reasons.get(reason) ?? []), `${where} ${fn.name}`]);
}

export function sourcesIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    /(?<!\.d)\.m?[jt]s$/.test(name),
  );
  return names.sort().map((name) => absolutePath(folder, name));
}

export function examineLibrary(folder: string): Findings {
  const findings: Findings = {
    scalar: { functions: 0, bounded: 0 },
    all: { functions: 0, bounded: 0 },
    reasons: new Map(),
    called: 0,
    samples: 0,
    breaches: [],
  };
  const workspace = new Workspace(nodeHost);
  for (const path of sourcesIn(folder)) {
    const analysis = workspace.analyse(path, { depth: "full", all: true, range: RANGE });
    for (const fn of analysis.functions)
      if (fn.usesFloats && fn.results.length > 0) count(fn, relative(folder, path), findings);
    try {
      callAndCompare(analysis, findings);
    } catch (error) {
      console.error(`${path} could not be run: ${(error as Error).message}`);
    }
  }
  return findings;
}
