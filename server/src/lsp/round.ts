import { setTimeout as delay } from "node:timers/promises";
import type { AnalysisOptions, Diagnostic, FileAnalysis } from "../service/analysis";
import { DISPLAY_PATIENCE_MS } from "./tuning";

/** What the editor shows of a document. */
export interface Shown {
  analysis: FileAnalysis;
  /** Less those that the settings switch off. */
  diagnostics: Diagnostic[];
  /** Whether refinement is over. */
  settled: boolean;
}

/** One analysis of one version of a document. A change to the text, or to anything it rests on, starts another. */
export class Round {
  stale = false;
  shown?: Shown;
  /** Whether the document's marks are of this round's scan, or there is to be none. */
  scanned = false;
  /** Whether the editor holds hints or lenses that this round's end will make wrong. */
  refreshOwed = false;
  /** Other files that changed while it ran. */
  readonly changedMeanwhile = new Set<string>();
  private readonly first = signal();
  private readonly last = signal();

  constructor(readonly settings: Pick<AnalysisOptions, "mathUlps" | "range">) {}

  /** With facts, so that a hover finds them at hand. */
  get quick(): AnalysisOptions {
    return { ...this.settings, depth: "quick", facts: true };
  }

  /** Just as in `olver check`. Refined facts are worked out only for the functions that are looked at. */
  get full(): AnalysisOptions {
    return { ...this.settings, depth: "full" };
  }

  get fullWithFacts(): AnalysisOptions {
    return { ...this.full, facts: true };
  }

  get settled(): boolean {
    return this.shown?.settled ?? false;
  }

  show(shown: Shown): void {
    this.shown = shown;
    this.first.fire();
    if (shown.settled) this.last.fire();
  }

  cancel(): void {
    this.stale = true;
    this.first.fire();
    this.last.fire();
  }

  /** The settled results if they come within `patienceMs`, else the first ones; nothing once the round is stale. */
  async results(patienceMs: number): Promise<Shown | undefined> {
    await this.first.fired;
    if (!this.settled) await Promise.race([this.last.fired, delay(patienceMs, undefined, { ref: false })]);
    return this.stale ? undefined : this.shown;
  }

  /** For hints and lenses. The editor keeps the old ones up while it waits, so a short wait spares it a flicker. */
  async resultsToDisplay(): Promise<Shown | undefined> {
    const shown = await this.results(DISPLAY_PATIENCE_MS);
    if (shown && !shown.settled) this.refreshOwed = true;
    return shown;
  }
}

function signal(): { fired: Promise<void>; fire: () => void } {
  let fire!: () => void;
  const fired = new Promise<void>((resolve) => (fire = resolve));
  return { fired, fire };
}
