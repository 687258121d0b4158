// Finds changes on disk by asking again what the results were worked out from. File events only make it look sooner:
// editors send none, or one for a whole folder, or none for a link's target, an installed package or a network drive.
import { setImmediate as nextTurn } from "node:timers/promises";
import { memo } from "../text/memo";
import { statOf } from "./node-host";
import { type Observation, observe, observedHost, type Question } from "./observations";
import { PAUSE_PER_WORK, POLL_MS, POLL_SLICE_MS } from "./tuning";

interface Known {
  answers: Map<Question, string>;
  /** The file's size and times, when they were first seen so, and when its answers were last confirmed under them. */
  stamp?: { value: string; since: number; confirmed: number };
}

/** The coarsest file times, FAT's, tick every two seconds: two writes within a tick can leave the same stamp. */
const FILE_TIME_TICK_MS = 2000;

export class DiskMonitor {
  /** What is read through this host is monitored. */
  readonly host = observedHost((observation) => this.note([observation]));
  private readonly known = new Map<string, Known>();
  /** Paths that two readers saw differently, so that one of them is out of date whatever the disk says now. */
  private readonly disputed = new Set<string>();
  private timer?: NodeJS.Timeout;
  private polling = false;
  private pollAgain = false;

  /** A path that `onChange` is told of is no longer monitored: whoever needs it must read it again. */
  constructor(private readonly onChange: (paths: string[]) => void) {}

  note(observations: readonly Observation[]): void {
    for (const { question, path, answer } of observations) {
      const known = memo(this.known, path, (): Known => ({ answers: new Map() }));
      const earlier = known.answers.get(question);
      if (earlier === undefined) known.stamp = undefined;
      else if (earlier !== answer) this.disputed.add(path);
      known.answers.set(question, answer);
    }
    this.timer ??= setTimeout(() => this.poll(), POLL_MS).unref();
  }

  /** Looks at these paths at once, and says whether any has changed. */
  check(paths: Iterable<string>): boolean {
    return this.report([...paths].filter((path) => this.hasChanged(path)));
  }

  /** Looks at every path, in the background. */
  poll(): void {
    this.pollAgain = this.polling;
    if (!this.polling) void this.checkAll();
  }

  private async checkAll(): Promise<void> {
    this.polling = true;
    const changed: string[] = [];
    const paths = [...this.known.keys()];
    let work = 0;
    while (paths.length > 0) {
      await nextTurn();
      const start = performance.now();
      while (paths.length > 0 && performance.now() - start < POLL_SLICE_MS) {
        const path = paths.pop()!;
        if (this.hasChanged(path)) changed.push(path);
      }
      work += performance.now() - start;
    }
    this.polling = false;
    clearTimeout(this.timer);
    const pause = this.pollAgain ? 0 : Math.max(POLL_MS, PAUSE_PER_WORK * work);
    this.timer = setTimeout(() => this.poll(), pause).unref();
    this.report(changed);
  }

  private hasChanged(path: string): boolean {
    const known = this.known.get(path);
    if (!known) return false;
    if (this.disputed.has(path)) return true;
    const sameContents = known.answers.has("readFile") && stampIsReliable(known, path);
    for (const [question, answer] of known.answers) {
      if (question === "realPath" || !sameContents) if (observe(question, path).answer !== answer) return true;
    }
    return false;
  }

  private report(changed: string[]): boolean {
    for (const path of changed) {
      this.known.delete(path);
      this.disputed.delete(path);
    }
    if (changed.length > 0) this.onChange(changed);
    return changed.length > 0;
  }
}

/** Whether one `stat` shows that the file is as it was. If not, the caller reads it, which confirms the stamp. */
function stampIsReliable(known: Known, path: string): boolean {
  const stats = statOf(path);
  const value = stats ? `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
  const now = performance.now();
  if (known.stamp?.value !== value) known.stamp = { value, since: now, confirmed: now };
  if (known.stamp.confirmed - known.stamp.since > FILE_TIME_TICK_MS) return true;
  known.stamp.confirmed = now;
  return false;
}
