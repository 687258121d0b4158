// For `node --require`: makes Node look like the Electron under which desktop VS Code forks a language server.
// As there, ELECTRON_RUN_AS_NODE is set, `process.versions.electron` is too, and `process.defaultApp` is not.
if (process.env.ELECTRON_RUN_AS_NODE) {
  Object.defineProperty(process.versions, "electron", { value: "39.0.0", enumerable: true, configurable: true });
  const log = process.env.ELECTRON_STAND_IN_LOG;
  if (log) require("node:fs").appendFileSync(log, `${process.argv.slice(1).join(" ")}\n`);
}

// VS Code clears NODE_OPTIONS for its extension host, but hands on its own flags. This reaches what extensions fork.
process.env.NODE_OPTIONS = `--require ${JSON.stringify(__filename)}`;
