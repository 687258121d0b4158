// The searches for examples in one function, each made once.
import { prelude } from "../frontend/prelude";
import { type Inference, placeKey } from "../infer/inference";
import { type Cause, isHazard } from "../rules/causes";
import { memo, once } from "../text/memo";
import type { Goal, Hint } from "../witness/base/request";
import type { Found } from "../witness/base/witness";
import { WitnessFinder } from "../witness/finder";

export class Examples {
  private finder: WitnessFinder | undefined;
  private readonly faults = new Map<string, Found | undefined>();
  private readonly endlessRuns = new Map<string, Found | undefined>();

  constructor(private readonly inference: Inference) {}

  search(goal: Goal, hints?: readonly Hint[]): Found | undefined {
    return this.finderIfAny()?.find(goal, hints);
  }

  readonly ordinaryFault = once((): Found | undefined => this.finderIfAny()?.findOrdinaryFault());

  of(cause: Cause): Found | undefined {
    const { code, span } = cause;
    if (!isHazard(code) && code !== "unstable") return undefined;
    return memo(this.faults, placeKey(cause), () => this.search({ kind: code, span }));
  }

  /** A call on which the loop with this test never ends. */
  endlessRun(cause: Cause): Found | undefined {
    if (cause.code !== "unstable" || !this.inference.repeats) return undefined;
    return memo(this.endlessRuns, placeKey(cause), () => this.search({ kind: "endless", span: cause.span }));
  }

  private finderIfAny(): WitnessFinder | undefined {
    const { fn, inputs, stopped } = this.inference;
    return inputs && !stopped ? (this.finder ??= new WitnessFinder({ fn, prelude, inputs })) : undefined;
  }
}
