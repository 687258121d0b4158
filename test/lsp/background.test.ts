// The worker thread's supervisor, with a stand-in for the worker that fails on demand.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Background } from "../../server/src/lsp/background";

const WORKER = `
  const { parentPort } = require("node:worker_threads");
  const fs = require("node:fs");
  const documents = {};
  parentPort.on("message", ({ args: [path], changedDocuments }) => {
    Object.assign(documents, Object.fromEntries(changedDocuments));
    if (path === "crash") throw new Error("boom");
    if (path === "crash once" && !fs.existsSync(__filename + ".crashed")) {
      fs.writeFileSync(__filename + ".crashed", "");
      process.exit(1);
    }
    while (path === "hang");
    const outcome = path === "fail" ? { failure: "a fault" } : { value: documents };
    parentPort.postMessage({ ...outcome, observations: [path] });
  });`;

let folder, background, log, observed;
beforeEach(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), "olver-worker-"));
  fs.writeFileSync(path.join(folder, "worker.cjs"), WORKER);
  [log, observed] = [[], []];
  background = new Background(
    path.join(folder, "worker.cjs"),
    (message) => log.push(message),
    (observations) => observed.push(...observations),
  );
  background.setDocument("/a.ts", "first");
});
afterEach(() => {
  vi.useRealTimers();
  background.stop();
  fs.rmSync(folder, { recursive: true });
});

const call = (what: string, stale = () => false) => background.call(stale, "advance", what, { depth: "full" });

test("the worker has each document's last text by the time of a call", async () => {
  expect(await call("")).toEqual({ "/a.ts": "first" });
  background.setDocument("/a.ts", "second");
  background.setDocument("/a.ts", "third");
  expect(await call("")).toEqual({ "/a.ts": "third" });
});

test("what the worker read from the disk is passed on, even by a call that fails", async () => {
  await call("fail").catch(() => undefined);
  expect(observed).toEqual(["fail"]);
});

test("a crashed worker is restarted with the open documents, and the call is tried again", async () => {
  expect(await call("crash once")).toEqual({ "/a.ts": "first" });
  expect(log).toEqual([expect.stringContaining("restarted")]);
});

test.each([
  ["crashes every time", "crash", /failed twice: boom/],
  ["throws", "fail", /a fault/],
])("a call that %s fails alone", async (_, what, message) => {
  const [failed, next] = [call(what), call("")];
  await expect(failed).rejects.toThrow(message);
  expect(await next).toEqual({ "/a.ts": "first" });
});

test("a call that goes stale while it waits is never run", async () => {
  let stale = false;
  const [first, second] = [call(""), call("crash", () => stale)];
  stale = true;
  expect([await first, await second]).toEqual([{ "/a.ts": "first" }, undefined]);
  expect(log).toEqual([]);
});

test("a stale call that does not end is cut off", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  let stale = false;
  const [hung, next] = [call("hang", () => stale), call("")];
  vi.advanceTimersToNextTimer();
  expect(background.idle).toBe(false);
  stale = true;
  vi.advanceTimersToNextTimer();
  expect([await hung, await next]).toEqual([undefined, { "/a.ts": "first" }]);
});
