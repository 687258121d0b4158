import { relativePath } from "../host/node-host";
import { printable } from "../report/plain-text";
import type { ProgressListener } from "./analyser-pool";
import { PROGRESS_AFTER_MS, PROGRESS_REDRAW_MS } from "./tuning";

const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const CLEAR_LINE = "\r\x1b[2K";

/** Shows a line of progress on standard error while `work` runs, if that is a terminal and the run is long. */
export async function withProgress<T>(
  work: (onProgress?: ProgressListener) => Promise<T>,
  verb = "Analysing",
): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return work();
  const started = Date.now();
  let status = "";
  let frames = 0;
  const timer = setInterval(() => {
    if (Date.now() - started < PROGRESS_AFTER_MS) return;
    const line = `${SPINNER[frames++ % SPINNER.length]} ${verb} ${status}`;
    stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
  }, PROGRESS_REDRAW_MS);
  try {
    return await work((done, total, path) => (status = `${done}/${total} ${printable(relativePath(".", path))}`));
  } finally {
    clearInterval(timer);
    if (frames > 0) stderr.write(CLEAR_LINE);
  }
}
