import { type Bound, bound, growthOf, isKnown } from "../../rules/bound";
import { retired } from "../../rules/growth";
import type { Judgement } from "../../rules/judgement";
import { join } from "../../rules/lattice";
import { minus } from "../../rules/polynomial";
import { type IntegerFacts, provesNonNegative } from "../../rules/prover";
import { JOIN_PROOF_EFFORT } from "./tuning";
import { bothOrders } from "./values";

/** A judgement, and the facts of the path that it holds on. */
type OnPath = readonly [Judgement, IntegerFacts];

/** As `join`, but one path's bound stands alone where the other path's facts put it higher: n·u, where n ≥ 1, covers u. */
export function joinPaths(first: OnPath, second: OnPath): Judgement {
  const both = join(first[0], second[0]);
  if (!both.rp.growth && !both.ap.growth) return both;
  const [rp, ap] = (["rp", "ap"] as const).map((measure): Bound => {
    const { value, rule, assumptions, growth } = both[measure];
    for (const [[own], [other, facts]] of growth ? bothOrders(first, second) : []) {
      const candidate = own[measure].growth && retired(own[measure].growth, true);
      const spare = candidate && isKnown(other[measure]) && minus(candidate, growthOf(other[measure]));
      if (spare && provesNonNegative(spare, facts, JOIN_PROOF_EFFORT))
        return bound(value, rule, assumptions, candidate);
    }
    return both[measure];
  });
  return { ...both, rp, ap };
}
