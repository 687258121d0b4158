// Bundles the command, the library, the extension and the manual into dist/. With --types, also writes the library's .d.ts files.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { relative } from "node:path";
import { build } from "esbuild";
import { fasterIdioms } from "./faster-idioms.mjs";
import { writeManual } from "./manual.mjs";
import { writeNotices } from "./notices.mjs";
import { writeAtomically } from "./write-atomically.mjs";

const ENTRY_POINTS = {
  "dist/olver.js": "scripts/load-command.mjs",
  "dist/command.js": "server/src/cli/main.ts",
  "dist/analyser.js": "scripts/load-analyser.mjs",
  "dist/analysis.js": "server/src/cli/analyser-main.ts",
  "dist/index.js": "server/src/index.ts",
  "dist/server.js": "server/src/lsp/server.ts",
  "dist/worker.js": "server/src/lsp/worker.ts",
  "dist/extension.js": "client/src/extension.ts",
};

/** These are on the way to every answer of the command, so their bytecode is kept. */
const CACHED = ["dist/command.js", "dist/analysis.js"];

/** The files that went into its two bundles, kept for the notices of later builds. */
const BUNDLED_WITH_TS_MORPH = "dist/ts-morph-inputs.json";

const COMMON = {
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  logLevel: "warning",
  metafile: true,
  write: false,
};

/** For a bundle that load-cached.mjs runs. */
function asFunction(title = "") {
  return {
    banner: { js: `${title}(function (module, exports, require, __filename, __dirname) {` },
    footer: { js: "})" },
  };
}

async function bundle(outfile, options) {
  const { outputFiles, metafile } = await build({ ...COMMON, ...options, outfile });
  for (const { path, contents } of outputFiles) writeAtomically(path, contents);
  return Object.keys(metafile.inputs);
}

/**
 * ts-morph is most of the code and seldom changes, so it is built once a version. Every run needs its compiler, and few
 * need the rest, so the module that it exports as `ts` goes into a file of its own.
 */
async function bundleTsMorph() {
  const { version } = JSON.parse(readFileSync("node_modules/ts-morph/package.json", "utf8"));
  const title = `// Part of ts-morph ${version}, as a function for load-compiler.mjs to call.\n`;
  const [rest, compiler] = ["dist/ts-morph.js", "dist/compiler.js"];
  if ([rest, compiler].every((path) => existsSync(path) && readFileSync(path, "latin1").startsWith(title))) return;
  const require = createRequire(import.meta.url);
  const { createProgram } = require("ts-morph").ts;
  const { filename } = Object.values(require.cache).find(({ exports }) => exports?.createProgram === createProgram);
  const leaveOutCompiler = {
    name: "leave-out-compiler",
    setup: ({ onResolve }) =>
      onResolve({ filter: /^\./ }, ({ path, importer }) =>
        createRequire(importer).resolve(path) === filename ? { path: "./compiler.js", external: true } : undefined,
      ),
  };
  const options = { minify: true, ...asFunction(title) };
  await bundle(compiler, { ...options, entryPoints: [filename] });
  const paths = await bundle(rest, { ...options, entryPoints: ["ts-morph"], plugins: [leaveOutCompiler] });
  writeAtomically(
    BUNDLED_WITH_TS_MORPH,
    JSON.stringify([filename, ...paths].map((path) => relative(".", path).replaceAll("\\", "/"))),
  );
}

/** Only `olver lsp` needs the language server, so the other commands do not pay for loading it. */
const separateServer = {
  name: "separate-server",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\.\/lsp\/server$/ }, () => ({ path: "./server.js", external: true })),
};

const bundleOwn = ([outfile, entry]) =>
  bundle(outfile, {
    entryPoints: [entry],
    external: ["vscode"],
    alias: { "ts-morph": "./scripts/load-compiler.mjs" },
    plugins: [separateServer, fasterIdioms],
    supported: { "dynamic-import": false },
    ...(CACHED.includes(outfile) && asFunction()),
  });

const outcomes = await Promise.allSettled([...Object.entries(ENTRY_POINTS).map(bundleOwn), bundleTsMorph()]);
const failures = outcomes.filter(({ status }) => status === "rejected").map(({ reason }) => reason);
// esbuild has printed its own errors.
for (const failure of failures) if (!failure.errors) console.error(failure);
if (failures.length > 0) process.exit(1);

const inCompiler = [...JSON.parse(readFileSync(BUNDLED_WITH_TS_MORPH, "utf8")), "node_modules/typescript"];
writeNotices([...outcomes.flatMap(({ value }) => value ?? []), ...inCompiler]);
writeManual("dist/manual");
if (process.argv.includes("--types")) (await import("./types.mjs")).writeTypes("server/src/index.ts", "dist/types");
