// Makes each finding's call in Node, on the real code, to see that it goes wrong as the scan said.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { buildSync } from "esbuild";
import { ts } from "ts-morph";
import { nodeHost } from "../../server/src/host/node-host";
import type { Finding } from "../../server/src/service/scan/finding";
import { mergeFindings } from "../../server/src/service/scan/merge";
import { Workspace } from "../../server/src/service/workspace";
import { sourcesIn } from "./library";

/** A call that takes longer counts as one that never ends. */
const PATIENCE_MS = 5000;
const STARTED = "<<call>>";

/** `file` is the one that was scanned. A closure that the call returns may lie in another. */
type ScannedFinding = Finding & { file: string };

export interface Replay {
  outcome: "replayed" | "not callable" | "wrong";
  account: string;
}

export function replayFindings(folder: string): Replay[] {
  const workspace = new Workspace(nodeHost);
  const findings = sourcesIn(folder).flatMap((file) =>
    workspace.scan(file, {}).findings.map((finding) => ({ ...finding, file })),
  );
  return mergeFindings(findings).map((finding) => {
    const { outcome, account } = replay(finding);
    const place = relative(folder, finding.file);
    return { outcome, account: `${place}: ${finding.witness.call} ${account}` };
  });
}

function replay(finding: ScannedFinding): Replay {
  const { stdout, stderr, signal } = spawnSync(process.execPath, ["--max-old-space-size=512", "-"], {
    input: programFor(finding),
    encoding: "utf8",
    timeout: PATIENCE_MS,
  });
  const printed: string | undefined = stdout.split(STARTED)[1]?.trim();
  const error = /^\w*Error\b.*/m.exec(stderr)?.[0];
  if (printed === undefined || /^ReferenceError|is not a (function|constructor)/.test(error ?? ""))
    return { outcome: "not callable", account: `${error}` };
  const isEndless = signal !== null || /call stack|Invalid array length/.test(error ?? "");
  const seen = isEndless ? "never ends" : (error ?? `gives ${printed}`);
  const expected = finding.kind === "endless" ? "never ends" : `gives ${finding.witness.computed}`;
  return { outcome: seen === expected ? "replayed" : "wrong", account: `${seen}; the scan says that it ${expected}` };
}

/** An expression that makes the call, and gives what is then at `target`. */
function observing(call: string, target = "return"): string {
  const [, owner, part] = /^(\(.*?\)|[^.[]*)(.*)$/.exec(target)!;
  if (owner === "return") return `(${call})${part}`;
  const [statement] = ts.createSourceFile("call.js", call, ts.ScriptTarget.Latest, true).statements;
  const { expression } = statement as ts.ExpressionStatement;
  if (!ts.isCallExpression(expression)) return `(${call})${part}`;
  const callee = expression.expression;
  const args = `[${expression.arguments.map((argument) => argument.getText()).join(", ")}]`;
  if (owner === "this" && ts.isPropertyAccessExpression(callee)) {
    return `((self) => (self.${callee.name.text}(...${args}), self${part}))(${callee.expression.getText()})`;
  }
  // The target names a parameter, whose position is not known. It is the one in which that part has changed.
  const read = `args.map((each) => { try { return each${part}; } catch {} })`;
  return `((args) => { const before = ${read}; ${callee.getText()}(...args); return ${read}.find((now, at) => !Object.is(now, before[at])); })(${args})`;
}

/** The call goes at the end of the scanned file, where names that are not exported are in scope too. */
function programFor({ file, failure, witness }: ScannedFinding): string {
  const name = /^(?:new )?([\w$]+)/.exec(witness.call)?.[1];
  // A default export, or what a wrapper exports, has no name in the file.
  const exported = `((all) => all.${name} ?? all.default ?? all)(require(${JSON.stringify(file)}))`;
  const root = `typeof ${name} === "undefined" ? ${exported} : ${name}`;
  const probe = `;globalThis.replay = () => ((${name}) => ${observing(witness.call, failure.target)})(${root});`;
  const { outputFiles } = buildSync({
    stdin: {
      contents: `${readFileSync(file, "utf8")}\n${probe}`,
      resolveDir: dirname(file),
      loader: /\.[cm]?ts$/.test(file) ? "ts" : "js",
    },
    bundle: true,
    platform: "node",
    write: false,
    logLevel: "silent",
  });
  return `${outputFiles[0].text}\nrequire("fs").writeSync(1, "${STARTED}");\nconsole.log(String(globalThis.replay()));`;
}
