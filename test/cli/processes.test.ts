import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { withProgress } from "../../server/src/cli/progress";
import { Project } from "../support/project";
import { PROVED } from "./samples";

/** Makes an analyser process give its id and then spin, as it would on a hard function. */
const STALL = `if (process.send) {
  require("node:fs").writeFileSync("analyser.pid", String(process.pid));
  for (const end = Date.now() + 100_000; Date.now() < end; );
}`;

/** A process that has ended stays a zombie until its new parent collects it. */
const isRunning = (pid: number) =>
  existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));

test.runIf(process.platform === "linux")("ending the command ends its busy analyser", async () => {
  const project = new Project({ "a.ts": PROVED, "stall.cjs": STALL });
  const command = project.start(["check"], { NODE_OPTIONS: "--require ./stall.cjs" });
  const analyserId = () => Number(readFileSync(project.path("analyser.pid"), "utf8"));
  await vi.waitFor(() => expect(analyserId()).toBeGreaterThan(0), 60_000);
  const pid = analyserId();
  onTestFinished(() => void (isRunning(pid) && process.kill(pid)));

  command.kill("SIGTERM");
  expect(await once(command, "exit")).toEqual([null, "SIGTERM"]);
  await vi.waitFor(() => expect(isRunning(pid)).toBe(false), 30_000);
});

test("on a terminal, a long run shows its progress and then clears it", async () => {
  const write = vi.fn();
  vi.useFakeTimers();
  vi.stubEnv("TERM", "xterm");
  vi.spyOn(process, "stderr", "get").mockReturnValue({ isTTY: true, columns: 80, write } as never);
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs().restoreAllMocks());

  await withProgress(async (onProgress) => {
    onProgress(3, 8, "src/a.ts");
    vi.advanceTimersByTime(500);
    expect(write).not.toHaveBeenCalled();
    vi.advanceTimersByTime(1000);
    expect(write).toHaveBeenLastCalledWith(expect.stringContaining("Analysing 3/8 src/a.ts"));
  });
  expect(write).toHaveBeenLastCalledWith("\r\x1b[2K");
});
