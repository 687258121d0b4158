// Bundles the command, the library and the extension into dist/. With --types, also writes the library's .d.ts files.
import { existsSync, readFileSync } from "node:fs";
import { build } from "esbuild";
import { writeNotices } from "./notices.mjs";
import { writeAtomically } from "./write-atomically.mjs";

const ENTRY_POINTS = {
  "dist/olver.js": "server/src/cli/main.ts",
  "dist/analyser.js": "server/src/cli/analyser-main.ts",
  "dist/index.js": "server/src/index.ts",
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

/** ts-morph is most of the code and seldom changes, so it has a file of its own that is built once a version. */
async function bundleTsMorph() {
  const outfile = "dist/ts-morph.js";
  const { version } = JSON.parse(readFileSync("node_modules/ts-morph/package.json", "utf8"));
  const banner = `// ts-morph ${version}`;
  if (existsSync(outfile) && readFileSync(outfile, "latin1").startsWith(`${banner}\n`)) return;
  await bundle(outfile, { entryPoints: ["ts-morph"], mainFields: ["main"], minify: true, banner: { js: banner } });
}

const bundleOwn = ([outfile, entry]) =>
  bundle(outfile, { entryPoints: [entry], external: ["vscode"], alias: { "ts-morph": "./scripts/load-ts-morph.cjs" } });

const outcomes = await Promise.allSettled([...Object.entries(ENTRY_POINTS).map(bundleOwn), bundleTsMorph()]);
const failures = outcomes.filter(({ status }) => status === "rejected").map(({ reason }) => reason);
// esbuild has printed its own errors.
for (const failure of failures) if (!failure.errors) console.error(failure);
if (failures.length > 0) process.exit(1);

const inTsMorph = ["node_modules/ts-morph", "node_modules/@ts-morph/common", "node_modules/typescript"];
writeNotices([...outcomes.flatMap(({ value }) => value ?? []), ...inTsMorph]);
if (process.argv.includes("--types")) (await import("./types.mjs")).writeTypes("server/src/index.ts", "dist/types");
