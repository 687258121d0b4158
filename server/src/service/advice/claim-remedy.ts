// Finds all that it takes to prove a failed claim: a rewrite, conditions against its hazards, ranges and lengths.
import type { InputRange } from "../../infer/inference";
import type { Remedy } from "../analysis";
import { MAX_COMPLETED_REWRITES, MAX_GUESS_ROUNDS, SUGGESTED } from "../tuning";
import { rewritesFor } from "./code-changes";
import { asDecimals, byRounding, toClaimedPlaces } from "./decimals";
import type { Draft } from "./draft";
import { countConditions, isOpen, limitsFor, loosest, rangeConditions, SIGNS } from "./limits";
import { adding, preconditions } from "./remedy";
import type { Trial, Trials } from "./trials";

export function remedyForClaim(trials: Trials, draft: Draft, inputs: readonly InputRange[]): Remedy | undefined {
  const claim = draft.claim!;
  // With no ranges, the counterexample may be a huge number, and only a warning shows the `floor` at fault.
  const jumps = trials.before.drafts.filter(({ diagnostic }) => diagnostic.code === "unstable");
  const completed = (start: Remedy): Remedy | undefined =>
    new Completion(trials, claim, start, trials.subject.isModule ? [] : inputs).find();
  // Ranges that keep clear of a fault would only hide it, so mending the code comes first.
  const starts = [
    ...[draft, ...jumps].map((each) => byRounding(trials, each)),
    asDecimals(trials, draft),
    toClaimedPlaces(trials, draft),
  ];
  for (const start of starts) {
    const remedy = start && completed(start);
    if (remedy) return remedy;
  }
  const rewrites = rewritesFor(trials, draft);
  const isProved = ({ claims }: Trial): boolean => claims[claim].verdict === "proved";
  const enough = rewrites.find(({ remedy, provisos }) => provisos.length === 0 && trials.passes(remedy, isProved));
  if (enough) return enough.remedy;
  for (const { remedy: start, isValidWith } of rewrites.slice(0, MAX_COMPLETED_REWRITES)) {
    const remedy = completed(start);
    if (remedy && isValidWith(remedy.annotations)) return remedy;
  }
  return completed(adding());
}

/** The search for the `@pre`s that prove a claim once `start` has been applied. */
class Completion {
  private readonly open: InputRange[];
  private readonly counts: InputRange[];
  private guesses: string[] = [];
  private mayRefine: boolean;

  constructor(
    private readonly trials: Trials,
    private readonly claim: number,
    private readonly start: Remedy,
    inputs: readonly InputRange[],
  ) {
    // A limit that the author has set is questioned only if the bound grows with it.
    const words = new Set(trials.before.claims[claim].inferred?.text.match(/[\w$.[\]]+/g));
    const isCount = (input: InputRange): boolean =>
      input.isLength ? isOpen(input) || words.has(input.name) : input.isWhole && words.has(input.name);
    this.counts = inputs.filter((input) => input.lo < input.hi && isCount(input));
    this.open = inputs.filter((input) => !input.isLength && isOpen(input) && !(isCount(input) && input.lo > -Infinity));
    this.mayRefine = trials.mayRefine;
  }

  /** Starts from the narrowest inputs, which show whether there is any hope, and widens them while the proof holds. */
  find(): Remedy | undefined {
    const { open, counts } = this;
    const { sizes, usualLength } = SUGGESTED;
    const limits = limitsFor(counts);
    for (const sign of open.length > 0 ? [undefined, ...SIGNS] : [undefined]) {
      const within = (size: number, limit: number | undefined): string[] => [
        ...(sign ? rangeConditions(open, sign, size) : []),
        ...countConditions(counts, limit),
      ];
      if (!this.provesWithGuesses(within(sizes[0], limits[0]))) continue;
      // Wider ranges leave room for fewer elements, so the ranges are chosen for a usual length.
      const usual = Math.max(usualLength, limits[0] ?? 0);
      const length = sign && this.proves(within(sizes[0], usual)) ? usual : limits[0];
      const size = sign ? loosest(sizes, (each) => this.proves(within(each, length))) : sizes[0];
      const fits = (limit: number | undefined): boolean => this.proves(within(size, limit));
      const longer = [length, ...limits.filter((limit) => limit > length)];
      const conditions = within(size, limits.length > 0 && !fits(undefined) ? loosest(longer, fits) : undefined);
      for (const guess of this.guesses) {
        const all = this.guesses;
        this.guesses = all.filter((other) => other !== guess);
        if (!this.proves(conditions)) this.guesses = all;
      }
      return { ...this.remedy(conditions), ...(sign && { hasRanges: true }) };
    }
    return undefined;
  }

  /** Each hazard that is ruled out may bring the next to light. */
  private provesWithGuesses(conditions: string[]): boolean {
    this.guesses = [];
    for (let round = 0; round < MAX_GUESS_ROUNDS; round++) {
      const remedy = this.remedy(conditions);
      const trial = isEmpty(remedy) ? this.trials.before : this.trials.run(remedy);
      const fresh = (trial?.drafts ?? []).flatMap(
        ({ guesses = [] }) => guesses.find((guess) => !this.guesses.includes(guess)) ?? [],
      );
      if (fresh.length === 0 || this.proves(conditions, false)) break;
      this.guesses.push(...new Set(fresh));
    }
    if (!this.proves(conditions)) return false;
    // The rest of the search need not pay for refinement if this did without.
    this.mayRefine = !this.proves(conditions, false);
    return true;
  }

  private proves(conditions: string[], mayRefine = this.mayRefine): boolean {
    const remedy = this.remedy(conditions);
    const isProved = ({ claims }: Trial): boolean => claims[this.claim].verdict === "proved";
    return !isEmpty(remedy) && this.trials.passes(remedy, isProved, mayRefine);
  }

  private remedy(conditions: string[]): Remedy {
    return {
      ...this.start,
      annotations: [...this.start.annotations, ...preconditions([...conditions, ...this.guesses])],
    };
  }
}

function isEmpty({ annotations, rewrite }: Remedy): boolean {
  return annotations.length === 0 && !rewrite;
}
