import { Workspace } from "../../server/src/service/workspace";
import { edited } from "../../server/src/text/edits";
import { memoryHost } from "../support/memory-host";

/** `f` of the variables that `pre` names, with a claim on what `body` returns. A body with no `;` is a formula. */
export function claimed(pre: string, body: string, claim = "@rp return <= 1e-12") {
  const names = new Set(pre.replace(/Number\.isInteger|\bin\b|\de/g, "").match(/[a-z]\w*/g));
  const code = body.includes(";") ? body.replaceAll("; ", ";\n  ") : `return ${body};`;
  const parameters = [...names].map((name) => `${name}: number`).join(", ");
  return `// @pre ${pre}\n// ${claim}\nexport function f(${parameters}) {\n  ${code}\n}\n`;
}

/** The text as `--fix` would leave it. */
export function fixed(source: string, { path = "/main.ts", files = {} } = {}) {
  const workspace = new Workspace(memoryHost({ ...files, [path]: source }));
  const { changes } = workspace.fix({ path, realPath: path, options: { depth: "full" }, dependents: [] });
  return changes.reduce((text, { edits }) => edited(text, edits), source);
}

/** The inverse of what `claimed` does to a body. */
export function bodyOf(source: string) {
  const body = /\) \{\n {2}(.*)\n\}\n$/s.exec(source)![1].replaceAll("\n  ", " ");
  return /^return ([^;]*);$/.exec(body)?.[1] ?? body;
}
