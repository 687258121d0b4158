// One analysis of one function, from its inputs to its results and claims.
import type { FunctionIR } from "../ir/program";
import type { Cause } from "../rules/judgement";
import { join, withoutPastCounts } from "../rules/lattice";
import { encloses } from "../text/span";
import { enter, runBody } from "./control/calls";
import { observe } from "./control/evaluate";
import { disagreement } from "./domain/condition";
import { claimedBound } from "./contracts/bounds";
import { numbersClaimed, recordClaim } from "./contracts/claims";
import { Entry } from "./contracts/entry";
import { evaluateOperand, withFreeIndices } from "./contracts/operands";
import type { Recursion } from "./control/recursion";
import { type InferenceOptions, Machine, OUT_OF_WORK } from "./context/context";
import { escape, holdsCode } from "./heap/escape";
import { unknownIndex } from "./heap/indices";
import { judgementAt } from "./heap/input-numbers";
import type { Complaint } from "./context/findings";
import { numbersIn, type Piece, spoilt, writtenNumbers } from "./transfer/components";
import { sharpen, type Sharpened } from "./numbers/refinement";
import type { Term } from "./domain/term";
import { alternativesOf, type Value } from "./domain/values";

const SURVEY_EFFORT = 0.005;

export type Outcome = Piece & Sharpened;

export interface Inference {
  readonly machine: Machine;
  readonly returned: Value | undefined;
  readonly results: readonly Outcome[];
  /** Why something that it returns, other than a number, may differ between the runs. */
  readonly doubts: readonly Cause[];
  /** Set where it has no results for want of an analysis. */
  readonly stopped?: "contradiction" | "work";
}

export function runFunction(fn: FunctionIR, options: InferenceOptions, recursion: Recursion, slack: number): Inference {
  const m = new Machine(fn, options, recursion);
  const nothing = { machine: m, returned: undefined, results: [], doubts: [] };
  try {
    const entry = new Entry(m);
    const complaint = misplacedError(entry) ?? contradictionIn(entry);
    if (complaint) {
      m.notes.complain({ code: "annotation", calls: [], ...complaint });
      return { ...nothing, stopped: "contradiction" };
    }
    let inference: Inference = nothing;
    if (fn.body) m.attempt(m.state.fork(), () => (inference = runFromEntry(m, entry, slack)));
    return inference;
  } catch (signal) {
    if (signal !== OUT_OF_WORK) throw signal;
    return { ...nothing, stopped: "work" };
  }
}

type Objection = Pick<Complaint, "span" | "message">;

function misplacedError(entry: Entry): Objection | undefined {
  const annotation = entry.errorOfNoInput();
  if (!annotation) return undefined;
  const message = `\`${annotation.targetText}\` is worked out from the inputs, so it cannot be given an error. Name the parameter or the field that it comes from.`;
  return { span: annotation.span, message };
}

function contradictionIn(entry: Entry): Objection | undefined {
  const requirement = entry.apply();
  if (!requirement) return undefined;
  const message = `No input meets \`${requirement.text}\` together with the other conditions, so nothing could be learnt about this function.`;
  return { span: requirement.span, message };
}

function runFromEntry(m: Machine, entry: Entry, slack: number): Inference {
  const { fn } = m;
  const { claims, inputErrors } = fn.contract;
  const bounds = claims.map((claim) => entry.declaring(() => claimedBound(m, claim.bound, entry.scope)) ?? {});
  const scope = enter(m, m.outermost, entry.frame, entry.arguments());
  if (!fn.parent) m.moduleScope = scope;
  const passed = [...scope.cells].map(([binding, cell]) => ({
    span: binding.span,
    value: m.state.read(cell)!,
    name: binding.name,
  }));
  const start = m.state;
  m.state = start.fork();
  const returned = runBody(m, fn, scope);
  // If one run may throw or never end where the other returns, there is no error to speak of.
  const causes = disagreement(m.state.partings);
  const known = new Map<Term, Sharpened>();
  const sharpened = (pieces: readonly Piece[], shared: number): Outcome[] =>
    pieces.map((piece) => {
      if (causes || piece.isSpoilt) return causes ? spoilt(piece, causes) : piece;
      const effort = Math.max(1 / shared, 0.05) * (m.isAnnotated ? 1 : SURVEY_EFFORT);
      const found =
        known.get(piece.term) ?? sharpen(m, { ...piece, judgement: withoutPastCounts(piece.judgement) }, effort);
      known.set(piece.term, found);
      return { ...piece, ...found };
    });
  const isNumeric = returned.kind !== "opaque" || !["boolean", "text"].includes(fn.returnShape.kind);
  const pieces = [
    ...(isNumeric
      ? numbersIn(
          m,
          returned,
          returned.kind === "opaque" && fn.returnShape.kind === "array" ? "return[i]" : "return",
          fn.nameSpan,
        )
      : []),
    ...writtenNumbers(m, fn.nameSpan),
  ];
  const shown = pieces.filter(({ isHidden }) => !isHidden);
  const results = sharpened(shown, new Set(shown.map(({ term }) => term)).size);
  claims.forEach((claim, at) => {
    const found = m.aside(() => numbersClaimed(m, claim, scope)) ?? [];
    recordClaim(m, claim, bounds[at], sharpened(found, found.length), slack);
  });
  m.aside(() => {
    for (const { name, span, value } of passed)
      if (!name.startsWith("(")) observe(m, "parameter", span, everyNumberIn(m, value), scope);
    for (const { span, target } of m.options.observe ? inputErrors : []) {
      observe(
        m,
        "annotation",
        span,
        everyNumberIn(m, evaluateOperand(m, target, withFreeIndices(m, scope, [target]))),
        scope,
      );
    }
  }, start);
  withdrawClaimsOfCallbacks(m, returned);
  return { machine: m, returned, results, doubts: [...(causes ?? []), ...doubtsAbout(returned).slice(0, 1)] };
}

/** What a callback was seen to do says nothing of the calls that unknown code, or the caller, will make. */
function withdrawClaimsOfCallbacks(m: Machine, returned: Value): void {
  const { fn, notes, inputs } = m;
  if (fn.claims.length === fn.contract.claims.length) return;
  const written = [...inputs.written.keys()].map(({ family }) => family.reference());
  for (const value of [returned, ...written]) if (holdsCode(m.state, value)) escape(m, value, []);
  for (const claim of fn.claims) {
    const isInCallback = [...notes.handedOver].some(
      (callback) => callback !== fn && encloses(fn.span, callback.span) && encloses(callback.span, claim.span),
    );
    if (isInCallback) notes.claims.delete(claim);
  }
}

/** For an input that is an array or object with numbers in it, one number that stands for them all. */
function everyNumberIn(m: Machine, value: Value): Value {
  const input = value.kind === "reference" && m.options.observe ? value.family.input : undefined;
  const used = input?.descendants().filter((each) => each !== input && !each.isLength && each.usedAsNumber) ?? [];
  const judgements = used.flatMap(
    (each) =>
      judgementAt(
        m,
        each,
        Array.from({ length: each.dimensions }, () => unknownIndex(m)),
      ) ?? [],
  );
  return judgements.length > 0 ? m.terms.leaf(judgements.reduce(join)) : value;
}

function doubtsAbout(value: Value): readonly Cause[] {
  const own = value.kind === "choice" && !value.number ? (disagreement(value.condition.partings) ?? []) : [];
  return [
    ...own,
    ...alternativesOf(value).flatMap((each) =>
      each.kind === "boolean" ? (disagreement(each.condition.partings) ?? []) : [],
    ),
  ];
}
