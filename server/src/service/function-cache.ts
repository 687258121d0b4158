// The analyses of one open document's functions, kept across edits that cannot change them.
import { type Fingerprint, fingerprintOf } from "../frontend/fingerprint";
import type { ModuleGraph } from "../frontend/graph";
import { type Subject, subjectsOf } from "../frontend/subject";
import { encloses, type Span } from "../text/span";
import type { AnalysisOptions, FunctionAnalysis } from "./analysis";
import { ENTRIES_PER_FUNCTION, SPARE_ENTRIES } from "./tuning";

interface Entry extends Fingerprint {
  analysis: FunctionAnalysis;
  /** Each other file that had been looked at, with its version. */
  versions: Map<string, string>;
}

export class FunctionCache {
  /** The least recently used comes first. */
  private readonly entries = new Map<string, Entry>();
  /** The files behind the analyses found since the last edit, which the graph did not see being read. */
  readonly dependencies = new Set<string>();

  constructor(
    private readonly graph: ModuleGraph,
    private readonly path: string,
  ) {}

  /** Facts are most of an analysis, and slow to move. */
  find(subject: Subject, options: AnalysisOptions, withFacts: boolean): FunctionAnalysis | undefined {
    const fingerprint = subject.module.derive(fingerprintIn, subject);
    const key = keyOf(fingerprint, options);
    const entry = this.entries.get(key);
    this.entries.delete(key);
    if (!entry || [...entry.versions].some(([path, version]) => this.graph.version(path) !== version)) return undefined;
    for (const [path] of entry.versions) this.dependencies.add(path);
    // The entry stays as it was made, so that its moved copies die young.
    this.entries.set(key, entry);
    return moved(withFacts ? entry.analysis : { ...entry.analysis, facts: [] }, entry.parts, fingerprint.parts);
  }

  keep(subject: Subject, options: AnalysisOptions, analysis: FunctionAnalysis): void {
    const fingerprint = subject.module.derive(fingerprintIn, subject);
    const versions = new Map([...this.graph.dependencies(this.path)].map((path) => [path, this.graph.version(path)]));
    // A string cut from the document keeps all of that version alive, and a copy does not.
    this.entries.set(keyOf(fingerprint, options), { ...fingerprint, analysis: structuredClone(analysis), versions });
    for (const key of this.entries.keys()) {
      if (this.entries.size <= ENTRIES_PER_FUNCTION * subjectsOf(subject.module).length + SPARE_ENTRIES) break;
      this.entries.delete(key);
    }
  }
}

function fingerprintIn(_: unknown, subject: Subject): Fingerprint {
  return fingerprintOf(subject);
}

function keyOf({ key }: Fingerprint, { depth, range, mathUlps, facts }: AnalysisOptions): string {
  return `${depth} ${range?.join()} ${mathUlps} ${facts === true} ${key}`;
}

/** `analysis`, with each span in one of the parts `from` taken to the same place in its counterpart. */
function moved(analysis: FunctionAnalysis, from: Span[], to: Span[]): FunctionAnalysis {
  if (from.every(({ start }, index) => start === to[index].start)) return analysis;
  const moveSpan = (span: Span): Span => {
    const index = from.findIndex((part) => encloses(part, span));
    const shift = index < 0 ? 0 : to[index].start - from[index].start;
    return { file: span.file, start: span.start + shift, end: span.end + shift };
  };
  const move = (data: unknown): unknown => {
    if (typeof data !== "object" || data === null) return data;
    if (Array.isArray(data)) return data.map(move);
    if ("file" in data) return moveSpan(data as Span);
    const copy: Record<string, unknown> = { ...data };
    // A witness holds the user's own data, and no span.
    for (const name in copy) if (name !== "witness") copy[name] = move(copy[name]);
    return copy;
  };
  return move(analysis) as FunctionAnalysis;
}
