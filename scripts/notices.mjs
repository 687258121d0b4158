import { readdirSync, readFileSync } from "node:fs";
import { writeAtomically } from "./write-atomically.mjs";

/** The bundles hold other people's code, so they ship with its licences, and the notices of the code within that. */
export function writeNotices(bundledPaths) {
  const folders = new Set(bundledPaths.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const files = readdirSync(folder).filter((entry) => /^licen[cs]e|notice/i.test(entry));
    const texts = files.map((file) => readFileSync(`${folder}/${file}`, "utf8").trim());
    return `${[`${name} (${license})`, ...texts].join("\n\n")}\n`;
  });
  writeAtomically("dist/THIRD-PARTY-NOTICES.txt", notices.join(`\n${"-".repeat(80)}\n\n`));
}
