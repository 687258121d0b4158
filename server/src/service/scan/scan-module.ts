// The scan of one file.
import type { SourceModule } from "../../frontend/modules/source-module";
import { prelude } from "../../frontend/prelude";
import { subjectsOf } from "../../frontend/subject";
import { topLevelValues } from "../../frontend/top-level";
import type { FunctionIR } from "../../ir/program";
import { memo } from "../../text/memo";
import { BUILT_IN_FILE, encloses, spanKey } from "../../text/span";
import { type EntryFault, rankOf, Scanner } from "../../witness/scanner";
import type { Mending } from "../rewrites/mend";
import type { Finding, ModuleScan, ScanOptions } from "./finding";
import { mendingOf } from "./mending";
import { messageOf } from "./message";
import { rangeOf, type Survey, surveyOf } from "./prospects";

/** It pauses after each function that it searches. */
export function* scanSteps(module: SourceModule, options: ScanOptions): Generator<void, ModuleScan> {
  const subjects = subjectsOf(module).filter((subject) => !subject.isModule && subject.hasCode);
  const known = new Map<FunctionIR, Survey>();
  const prospects = (fn: FunctionIR): Survey => memo(known, fn, () => surveyOf(fn, options));
  const isOwn = (file: string): boolean => file !== BUILT_IN_FILE && packageOf(file) === packageOf(module.path);
  const scanner = new Scanner({
    topLevel: module.functionOf(module.file),
    values: subjects.length > 0 ? topLevelValues(module) : [],
    defaultName: nameAfterFile(module.path),
    prelude,
    range: rangeOf(options),
    minor: options.minor ?? false,
    isOwn: ({ span }) => isOwn(span.file),
    describe: (fn) => prospects(fn).inputs,
    prospects,
  });
  yield* scanner.steps();
  const faults = scanner.faults.filter(({ span }) => isOwn(span.file));
  faults.sort((a, b) => rankOf(a) - rankOf(b) || a.cost - b.cost);
  const reached = [...scanner.reached];
  const remedies = new Set<string>();
  const findings = distinct(faults, reached).flatMap((fault) => {
    const mending = mendingOf(module, fault, options);
    const remedy = mending && JSON.stringify(mending.edits);
    const hasOwnRemedy = remedy !== undefined && !remedies.has(remedy);
    if (hasOwnRemedy) remedies.add(remedy);
    return fault.isSlight && !hasOwnRemedy ? [] : [findingOf(fault, reached, mending)];
  });
  const ran = new Set(reached.map(({ span }) => spanKey(span)));
  return {
    findings,
    functions: subjects.length,
    skipped: subjects.filter(({ span }) => !ran.has(spanKey(span))).length,
  };
}

/** One for each place. One overflow may spoil several results of a function, and is mended once. */
function distinct(faults: readonly EntryFault[], reached: readonly FunctionIR[]): EntryFault[] {
  const seen = new Set<string>();
  return faults.filter(({ span, culprit }) => {
    const keys = [spanKey(span)];
    if (culprit?.kind === "overflow" || culprit?.kind === "underflow") {
      const around = reached.filter((fn) => encloses(fn.span, span)).map((fn) => fn.span.start);
      keys.push(`${span.file} ${Math.max(...around)}`);
    }
    const isNew = keys.every((key) => !seen.has(key));
    for (const key of keys) seen.add(key);
    return isNew;
  });
}

function findingOf(fault: EntryFault, reached: readonly FunctionIR[], mending: Mending | undefined): Finding {
  const { kind, minor, span, witness, cost, inputs, target, culprit, called } = fault;
  const last = called.at(-1)!;
  const home = reached.find((fn) => fn.span.file === culprit?.span.file) ?? last;
  const named = called.findLast(({ name }) => !name.includes("<")) ?? last;
  const failure = { nameSpan: last.nameSpan, inputs, target };
  const message = messageOf(fault, home, mending?.advice);
  const rewrite = mending && { title: mending.title, edits: mending.edits };
  return { kind, minor, span, function: named.name, message, witness, cost, ...(rewrite && { rewrite }), failure };
}

/** The folder of the installed package that a file lies in. Empty for the project's own. */
function packageOf(path: string): string {
  return /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? "";
}

/** `src/mean-squared.ts` gives `meanSquared`, as an import of its default export is likely to be called. */
function nameAfterFile(path: string): string {
  const stem = path.replace(/(\/index)?\.[^/]*$/, "").replace(/^.*\//, "");
  return stem.replace(/[^\p{ID_Continue}$]+(.?)/gu, (_, next: string) => next.toUpperCase()).replace(/^(?=\d|$)/, "_");
}
