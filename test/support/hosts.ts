import { resolve } from "node:path";

/** The flags under which Node passes for desktop VS Code's Electron. */
export const ELECTRON_FLAGS = ["--require", resolve(import.meta.dirname, "electron.cjs")];

/** What to add to a Node command to run it on the host that this run of the tests is for. */
export const HOST =
  process.env.OLVER_TEST_HOST === "electron"
    ? { flags: ELECTRON_FLAGS, env: { ELECTRON_RUN_AS_NODE: "1" } }
    : { flags: [], env: {} };
