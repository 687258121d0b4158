// A precondition such as `xs[i] < xs[i + 1]` holds only where all its elements exist, so it says nothing of the last.
import type { Condition } from "../domain/condition";
import type { Index } from "../domain/indices";
import type { Input } from "../domain/input";
import { commonAncestor, type State } from "../domain/state";
import type { HeapContext } from "./heap";

type Retry = (cx: HeapContext) => void;

/** An element that may lie past the end is taken to exist once the code itself has read it on this path. */
export class Presence {
  /** Whether any precondition is applied element by element. If none is, nobody asks. */
  isNeeded = false;
  private readonly waiting = new Map<Condition, { readonly state: State; readonly retry: Retry }[]>();

  /** Notes a read that may miss the array. */
  read(cx: HeapContext, array: Input, indices: readonly Index[]): void {
    const { state, mode } = cx;
    const exists = array.answer("element", indices);
    if (state.truths.get(exists)) return;
    if (mode.onMissing) return mode.onMissing(exists);
    state.truths.set(exists, true);
    for (const { state: then, retry } of this.waiting.get(exists) ?? [])
      if (commonAncestor(then, state) === then) retry(cx);
  }

  /** Whether all the elements that `work` reads exist. If not, `retry` runs once the code reads the first that may not. */
  covers<Cx extends HeapContext>(cx: Cx, work: (cx: Cx) => unknown, retry: Retry): boolean {
    let first: Condition | undefined;
    cx.paths.aside(() => work(cx.with({ onMissing: (exists) => (first ??= exists) })));
    if (first) this.waiting.set(first, [...(this.waiting.get(first) ?? []), { state: cx.state, retry }]);
    return !first;
  }
}
