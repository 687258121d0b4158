// The search of a whole file for calls that go wrong.
import type { TopLevelValue } from "../frontend/top-level";
import type { FunctionIR } from "../ir/program";
import { spanKey } from "../text/span";
import { SCAN } from "./base/tuning";
import type { Fault } from "./base/witness";
import { confirmed } from "./faults/confirm";
import { Hunt, type Prospects } from "./faults/hunt";
import { plainest } from "./faults/plainest";
import { type Copy, isMended } from "./faults/retest";
import { isFarFetched, rankOf, type Suspect } from "./faults/suspect";
import { InputSpace } from "./inputs/space";
import { driverOf } from "./routes/driver";
import { type Entry, Explorer, type Territory } from "./routes/explorer";
import { callsOf } from "./routes/route";

export { type Prospects, rankOf };

interface ScanRequest extends Territory {
  values: readonly TopLevelValue[];
  minor: boolean;
  prospects(fn: FunctionIR): Prospects;
}

export interface EntryFault extends Fault {
  /** The functions that the witness calls, in order. */
  called: FunctionIR[];
  /** No input was found to make it more than slight. */
  isSlight: boolean;
  isMendedIn(copy: Copy): boolean;
}

/** A suspect that the exact run does not bear out gives way to so many earlier ones at the same step. */
const FALLBACKS = 2;

export class Scanner {
  private readonly explorer: Explorer;
  /** By the step at fault. */
  private readonly found = new Map<string, EntryFault>();

  constructor(private readonly request: ScanRequest) {
    this.explorer = new Explorer(request);
  }

  get faults(): EntryFault[] {
    return [...this.found.values()];
  }

  get reached(): ReadonlySet<FunctionIR> {
    return this.explorer.trials.reached;
  }

  /** Pauses after each route. */
  *steps(): Generator<void> {
    const { explorer, request } = this;
    for (const entry of explorer.entriesFrom(request.values.filter(({ isExported }) => isExported)))
      yield this.search(entry);
    // Callers are mostly written below their helpers.
    for (const value of request.values.filter(({ isExported }) => !isExported).reverse())
      for (const entry of explorer.isLeftToCallers(value) ? [] : explorer.entriesFrom([value]))
        yield this.search(entry);
  }

  private search({ route, fn, isSecondary }: Entry): void {
    const { topLevel, prelude, prospects, minor } = this.request;
    const calls = callsOf(route);
    // What is proved of a closure says nothing of the numbers that its maker works out for it.
    const isAlone = calls.every((call) => call === route || call.kind === "new");
    const { share: own, ...aim } = prospects(fn);
    const share = Math.min(isAlone ? own : 1, isSecondary ? SCAN.lesserShare : 1);
    if (share === 0) return;
    const space = new InputSpace(driverOf(route, topLevel, prelude), SCAN.least);
    const hunt = new Hunt(space, { ...aim, share });
    const called = [...new Set([...calls.flatMap((call) => call.fn ?? []), fn])];
    for (const [place, suspects] of hunt.run().slice(0, SCAN.mostFaults).entries()) {
      const [first] = suspects;
      const key = spanKey(first.symptom.root);
      const known = this.found.get(key);
      const isNews = ({ symptom, cost }: Suspect): boolean =>
        (minor || !symptom.minor) && (!known || (rankOf(symptom) - rankOf(known) || cost - known.cost) < 0);
      // Shrinking may make a far-fetched call plausible, but seldom.
      if (!isNews(first) || (place > 1 && isFarFetched(first.candidate))) continue;
      for (const suspect of new Set([
        plainest(first, space, hunt.runner, hunt.judge),
        ...suspects.slice(0, 1 + FALLBACKS),
      ])) {
        const fault =
          isNews(suspect) && !isFarFetched(suspect.candidate) && confirmed(route, space, hunt.runner, suspect);
        if (!fault) continue;
        this.found.set(key, {
          ...fault,
          called,
          isSlight: hunt.isSlight(suspect),
          isMendedIn: (copy) => isMended(fault, route, space, suspect.candidate, copy),
        });
        break;
      }
    }
  }
}
