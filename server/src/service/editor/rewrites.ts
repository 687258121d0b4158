// The other ways to write the formulas at the cursor, and whether the analysis finds one better.
import { ownerAt } from "../../frontend/formula";
import type { SourceModule } from "../../frontend/modules/source-module";
import type { Measure } from "../../ir/measure";
import { HAZARDS, isHazard } from "../../rules/causes";
import { movedBy } from "../../text/edits";
import { groupBy } from "../../text/memo";
import { type Stretch, touches } from "../../text/span";
import type { AnalysisOptions, BoundInfo, DiagnosticCode, FunctionAnalysis, ValueInfo } from "../analysis";
import { type Rewrite, Rewriter } from "../rewrites/rewriter";
import { MAX_REWRITES, NOTICEABLE_LOSS, WORTHWHILE_GAIN } from "../tuning";
import { added, cleared, type Effect, proofsGained } from "./try-edit";

export interface Candidate extends Rewrite {
  /** A clamp hides a bad argument, so it is offered only where one was reported. */
  needsWarning: boolean;
}

interface BoundChange {
  measure: Measure;
  before: BoundInfo | null;
  after: BoundInfo | null;
}

/** What a candidate gains. */
export interface Improvement {
  /** The bound that gains most. */
  change: BoundChange;
  /** The kinds of diagnostic that the function no longer has, or has fewer of. */
  clears: DiagnosticCode[];
}

/** Each list has the candidates for one formula, the likeliest first. One of them is enough. */
export function candidatesAt(
  module: SourceModule,
  places: readonly Stretch[],
  options: AnalysisOptions,
): Candidate[][] {
  const byOwner = groupBy(places, ({ start }) => ownerAt(module, start).node);
  return [...byOwner.values()].flatMap((own) => {
    const rewriter = new Rewriter(ownerAt(module, own[0].start), options);
    const identities = groupBy(new Set(own.flatMap((place) => rewriter.at(place))), ({ formula }) => formula);
    const clamps = new Map(own.flatMap((place) => rewriter.clampsAt(place)).map((clamp) => [clamp.span.start, clamp]));
    return [
      ...[...identities.values()].map((list) => list.slice(0, MAX_REWRITES).map((each) => plain(each, false))),
      ...[...clamps.values()].map((clamp) => [plain(clamp, true)]),
    ].slice(0, MAX_REWRITES);
  });
}

/** With nothing that cannot be cloned. */
function plain({ span, text, edits, declares, removes, action, provisos }: Rewrite, needsWarning: boolean): Candidate {
  return { span, text, edits, declares, removes, action, provisos, needsWarning };
}

export function warnsOfDomain(fn: FunctionAnalysis, call: Stretch): boolean {
  return fn.annotated && fn.diagnostics.some(({ code, span }) => code === "domain" && touches(span, call));
}

/** Better means that a bound shrinks or a diagnostic goes, and that nothing else pays for it. */
export function judge(candidate: Candidate, effect: Effect): Improvement | undefined {
  if (proofsGained(effect) < 0 || HAZARDS.some((code) => added(effect, code) > 0)) return undefined;
  const clears = cleared(effect);
  const changes = comparedValues(candidate, effect).map(([old, now]) => changeOf(old, now));
  if (changes.length === 0 || changes.some((change) => gain(change) < 1 / NOTICEABLE_LOSS)) return undefined;
  const change = changes.reduce((best, other) => (gain(other) > gain(best) ? other : best));
  const safer = clears.some(isHazard);
  return gain(change) > (clears.length > 0 ? 1 : WORTHWHILE_GAIN) || safer ? { change, clears } : undefined;
}

/** The function's results; where none of them has a bound either way, the formula itself. */
function comparedValues(candidate: Candidate, { before, after }: Effect): ValueInfo[][] {
  const results = before.results.flatMap((old) => {
    const now = after.results.find(({ target }) => target === old.target);
    return now ? [[old, now]] : [];
  });
  if (results.flat().some(({ rp, ap }) => rp ?? ap)) return results;
  const old = widestFact(before, candidate.span);
  const now = widestFact(after, movedBy(candidate.edits, candidate.span));
  return old && now ? [[old, now]] : results;
}

function widestFact(fn: FunctionAnalysis, { start, end }: Stretch): ValueInfo | undefined {
  return fn.facts
    .filter(({ span }) => start <= span.start && span.end <= end)
    .sort((a, b) => b.span.end - b.span.start - (a.span.end - a.span.start))[0];
}

function changeOf(before: ValueInfo, after: ValueInfo): BoundChange {
  const measure = before.rp || after.rp ? "rp" : "ap";
  return { measure, before: before[measure], after: after[measure] };
}

/** How many times smaller the bound has become. Formulas in unlimited lengths cannot be ranked. */
function gain({ before, after }: BoundChange): number {
  if (!before || !after) return after ? Infinity : before ? 0 : 1;
  if (before.bound === null || after.bound === null)
    return before.text === after.text ? 1 : after.bound === null ? 0 : Infinity;
  return before.bound === after.bound ? 1 : before.bound / after.bound;
}
