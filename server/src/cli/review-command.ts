import type { Host } from "../frontend/host";
import { discover } from "../host/discover";
import { resolveRevision, RevisionHost } from "../host/git-revision";
import { nodeHost, relativePath } from "../host/node-host";
import { reviewMarkdown } from "../report/review-markdown";
import type { Review, Snapshot } from "../review/change";
import { compareSnapshots } from "../review/compare";
import { analyseFiles, type FileOutcome, type Overrides } from "./analyse-files";
import { AnalyserPool } from "./analyser-pool";
import { complain, EXIT } from "./output";
import { withProgress } from "./progress";

const RENDERERS = {
  markdown: reviewMarkdown,
  json: (review: Review): string => `${JSON.stringify(review, undefined, 2)}\n`,
};

export const REVIEW_FORMATS = Object.keys(RENDERERS);

export interface ReviewFlags extends Overrides {
  format: keyof typeof RENDERERS;
}

export async function reviewCommand(base: string, flags: ReviewFlags): Promise<number> {
  const revision = resolveRevision(base, process.cwd());
  const baseHost = new RevisionHost(revision);
  const { files, warnings } = discover(["."], revision.root);
  warnings.forEach(complain);
  const [basePool, headPool] = [new AnalyserPool(revision), new AnalyserPool()];
  try {
    const [before, after] = await withProgress((onProgress) =>
      Promise.all([
        analyseFiles({
          host: baseHost,
          pool: basePool,
          files: baseHost.loadSourceFiles(),
          overrides: flags,
          lenient: true,
        }),
        // A submodule, or the far end of a link, has no past in this repository to compare with.
        analyseFiles({
          host: nodeHost,
          pool: headPool,
          files: files.filter((path) => baseHost.decides(path)),
          overrides: flags,
          onProgress,
        }),
      ]),
    );
    const displayPath = (path: string): string => relativePath(revision.root, path);
    const changes = compareSnapshots(snapshot(before, baseHost), snapshot(after, nodeHost), displayPath);
    process.stdout.write(RENDERERS[flags.format]({ version: 1, base, commit: revision.commit, changes }));
    return changes.some(({ kind }) => kind === "claim-broken") ? EXIT.findings : EXIT.clean;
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
  return { files, textOf };
}
