// A precondition such as `xs[i] < xs[i + 1]` holds only where all its elements exist, so it says nothing of the last.
import type { Condition } from "../domain/condition";
import type { Machine } from "../context/context";
import { commonAncestor, type State } from "../domain/state";
import type { Index } from "./indices";
import type { Input } from "./inputs";

/** An element that may lie past the end is taken to exist once the code itself has read it on this path. */
export class Presence {
  /** Whether any precondition is applied element by element. If none is, nobody asks. */
  isNeeded = false;
  /** Set while `covers` runs. */
  private missing: Condition[] | undefined;
  private readonly waiting = new Map<Condition, { readonly state: State; readonly retry: () => void }[]>();

  constructor(private readonly m: Machine) {}

  /** Notes a read that may miss the array. */
  read(array: Input, indices: readonly Index[]): void {
    const { state } = this.m;
    const exists = array.answer("element", indices);
    if (state.truths.get(exists)) return;
    if (this.missing) return void this.missing.push(exists);
    state.truths.set(exists, true);
    for (const { state: then, retry } of this.waiting.get(exists) ?? [])
      if (commonAncestor(then, state) === then) retry();
  }

  /** Whether all the elements that `work` reads exist. If not, `retry` runs once the code reads the first that may not. */
  covers(work: () => unknown, retry: () => void): boolean {
    const missing: Condition[] = (this.missing = []);
    try {
      this.m.aside(work);
    } finally {
      this.missing = undefined;
    }
    const [first] = missing;
    if (first) this.waiting.set(first, [...(this.waiting.get(first) ?? []), { state: this.m.state, retry }]);
    return !first;
  }
}
