// Tries other ways to write the formula at the cursor, and keeps those that the analysis finds better.
import type { SyntaxNode } from "../../frontend/formula";
import type { Measure } from "../../ir/measure";
import { HAZARDS, isHazard } from "../../rules/causes";
import type { Stretch } from "../../text/span";
import type { BoundInfo, DiagnosticCode, FunctionAnalysis, ValueInfo } from "../analysis";
import { MAX_FORMULA_LENGTH, MAX_REWRITES, NOTICEABLE_LOSS, WORTHWHILE_GAIN } from "../tuning";
import type { Workspace } from "../workspace";
import { type Edit, plainText, replace } from "./fix";
import { Source } from "./formula";
import { touches } from "./lookup";
import { clamp, IDENTITIES } from "./rewrite-rules";
import { added, cleared, type Effect, proofsGained } from "./try-edit";

export interface Candidate extends Edit {
  action: string;
  /** A clamp hides a bad argument, so it is offered only where one was reported. */
  needsWarning: boolean;
}

export interface BoundChange {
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

/** By syntax alone, so it is cheap. Inner formulas come first. */
export function candidatesAt(workspace: Workspace, path: string, selection: Stretch): Candidate[] {
  const root = workspace.arithmeticAt(path, selection.start);
  return candidatesIn(root, workspace.text(path) ?? "", selection).slice(0, MAX_REWRITES);
}

export function candidatesIn(root: SyntaxNode | undefined, text: string, selection: Stretch): Candidate[] {
  if (!root || root.span.end - root.span.start > MAX_FORMULA_LENGTH) return [];
  const source = new Source(text);

  const visit = (node: SyntaxNode): Candidate[] => {
    if (!touches(node.span, selection)) return [];
    const inner = node.children.flatMap(visit);
    if (node.kind !== "binary" && node.kind !== "call") return inner;
    const rules = source.isPure(node) ? [...IDENTITIES, clamp] : [clamp];
    const own = rules.flatMap((rule) => {
      const found = rule(node, source);
      return found ? [{ ...replace(node.span, found.text), action: found.action, needsWarning: rule === clamp }] : [];
    });
    return [...inner, ...own];
  };
  return visit(root);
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
  const old = widestFact(before, candidate.start, candidate.end);
  const now = widestFact(after, candidate.start, candidate.start + plainText(candidate.pieces).length);
  return old && now ? [[old, now]] : results;
}

function widestFact(fn: FunctionAnalysis, start: number, end: number): ValueInfo | undefined {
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
