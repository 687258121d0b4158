import type { Host } from "../frontend/base/host";
import { discover } from "../host/discover";
import { resolveBase } from "../host/git-revision";
import { nodeHost, relativePath } from "../host/node-host";
import { RevisionHost } from "../host/revision-host";
import { jsonText } from "../report/plain-text";
import { notAnAncestor, reviewMarkdown } from "../report/review-markdown";
import type { Review, Snapshot } from "../review/change";
import { compareSnapshots, extentOf, withFaults } from "../review/compare";
import { analyseFiles, type FileOutcome, type Overrides } from "./analyse-files";
import { AnalyserPool } from "./analyser-pool";
import { complain, EXIT } from "./output";
import { withProgress } from "./progress";
import { reviewScan, type Side } from "./review-scan";

const RENDERERS = { markdown: reviewMarkdown, json: jsonText };

export const REVIEW_FORMATS = Object.keys(RENDERERS);

export interface ReviewFlags extends Overrides {
  format: keyof typeof RENDERERS;
  scan?: boolean;
}

export async function reviewCommand(base: string, flags: ReviewFlags): Promise<number> {
  const { ancestor, ...revision } = resolveBase(base, process.cwd());
  const baseHost = new RevisionHost(revision);
  const { files, warnings } = discover(["."], revision.root);
  warnings.forEach(complain);
  const [basePool, headPool] = [new AnalyserPool({ revision }), new AnalyserPool()];
  try {
    const old: Side = {
      host: baseHost,
      pool: basePool,
      files: baseHost.loadSourceFiles(),
      overrides: flags,
      lenient: true,
    };
    const current: Side = {
      host: nodeHost,
      pool: headPool,
      files: files.filter((path) => baseHost.isOwn(path)),
      overrides: flags,
    };
    // No message about the base is shown.
    const [before, after] = await withProgress((onProgress) =>
      Promise.all([analyseFiles(old, { withoutRemedies: true }), analyseFiles({ ...current, onProgress })]),
    );
    const displayPath = (path: string): string => relativePath(revision.root, path);
    const sides = [snapshot(before, baseHost), snapshot(after, nodeHost)] as const;
    const faults = flags.scan ? await reviewScan(old, current, displayPath) : undefined;
    const changes = withFaults(compareSnapshots(...sides, displayPath), faults?.changes ?? []);
    const compared = { all: flags.all ?? false, before: extentOf(sides[0]), after: extentOf(sides[1]) };
    const review: Review = {
      version: 1,
      base,
      commit: revision.commit,
      ancestor,
      compared,
      scanned: faults?.scanned,
      changes,
    };
    if (!ancestor && flags.format === "json") complain(notAnAncestor(base, (code) => `'${code}'`));
    process.stdout.write(RENDERERS[flags.format](review));
    return changes.some(({ kind }) => kind === "claim-broken" || kind === "fault-added") ? EXIT.findings : EXIT.clean;
  } finally {
    basePool.stop();
    headPool.stop();
  }
}

function snapshot(files: FileOutcome[], host: Host): Snapshot {
  const textOf = (path: string): string | undefined => {
    const text = host.readFile(path);
    // Git may check a file out with other line endings than it stores.
    return typeof text === "string" ? text.replaceAll("\r\n", "\n") : undefined;
  };
  // A workspace's package is known by its own path, not by its link in node_modules.
  const ownName = (path: string): string => (path.includes("/node_modules/") ? host.realPath(path) : path);
  return {
    files: files.map((file) => ({ ...file, dependencies: [...new Set(file.dependencies.map(ownName))] })),
    textOf,
  };
}
