// Bundles the command, the library, the extension and the manual into dist/. With --types, also writes the library's .d.ts files.
import { existsSync, readFileSync } from "node:fs";
import { build } from "esbuild";
import { writeManual } from "./manual.mjs";
import { writeNotices } from "./notices.mjs";
import { writeAtomically } from "./write-atomically.mjs";

const ENTRY_POINTS = {
  "dist/olver.js": "server/src/cli/main.ts",
  "dist/analyser.js": "server/src/cli/analyser-main.ts",
  "dist/index.js": "server/src/index.ts",
  "dist/server.js": "server/src/lsp/server.ts",
  "dist/worker.js": "server/src/lsp/worker.ts",
  "dist/extension.js": "client/src/extension.ts",
};

const COMMON = {
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  logLevel: "warning",
  metafile: true,
  write: false,
};

async function bundle(outfile, options) {
  const { outputFiles, metafile } = await build({ ...COMMON, ...options, outfile });
  for (const { path, contents } of outputFiles) writeAtomically(path, contents);
  return Object.keys(metafile.inputs);
}

/** ts-morph's compiler is most of the code and seldom changes, so it has a file of its own that is built once a version. */
async function bundleCompiler() {
  const outfile = "dist/compiler.js";
  const { version } = JSON.parse(readFileSync("node_modules/ts-morph/package.json", "utf8"));
  const title = `// The compiler of ts-morph ${version}, as a function for load-compiler.mjs to call.\n`;
  if (existsSync(outfile) && readFileSync(outfile, "latin1").startsWith(title)) return;
  await bundle(outfile, {
    entryPoints: ["@ts-morph/common/dist/typescript.js"],
    minify: true,
    banner: { js: `${title}(function (module, require, __filename, __dirname) {` },
    footer: { js: "})" },
  });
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
    plugins: [separateServer],
    supported: { "dynamic-import": false },
  });

const outcomes = await Promise.allSettled([...Object.entries(ENTRY_POINTS).map(bundleOwn), bundleCompiler()]);
const failures = outcomes.filter(({ status }) => status === "rejected").map(({ reason }) => reason);
// esbuild has printed its own errors.
for (const failure of failures) if (!failure.errors) console.error(failure);
if (failures.length > 0) process.exit(1);

const inCompiler = ["node_modules/@ts-morph/common", "node_modules/typescript"];
writeNotices([...outcomes.flatMap(({ value }) => value ?? []), ...inCompiler]);
writeManual("dist/manual");
if (process.argv.includes("--types")) (await import("./types.mjs")).writeTypes("server/src/index.ts", "dist/types");
