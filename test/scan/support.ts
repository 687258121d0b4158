import { runInNewContext } from "node:vm";
import { ts } from "ts-morph";
import type { Finding, ScanOptions } from "../../server/src/service/scan/finding";
import { Workspace } from "../../server/src/service/workspace";
import { memoryHost } from "../support/memory-host";

export function scanText(text: string, options: ScanOptions = {}, path = "/main.ts", files = {}) {
  return new Workspace(memoryHost({ ...files, [path]: text })).scan(path, options);
}

/** What a finding's call gives when it is pasted below the code, in the words of `witness.computed`. */
export async function replay(text: string, { witness, failure }: Finding): Promise<string> {
  const [, root = "return", path = ""] = /^([^.[]*)(.*)$/.exec(failure.target ?? "return")!;
  // What a call writes into an argument is read from the argument, which is the first in these tests.
  const call = root === "return" ? witness.call : witness.call.replace(/\((\[.*?\])/, "(kept = $1") + ", kept";
  const source = `${text}\nlet kept; (async () => (${call})${path})()`;
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: 99 },
  });
  try {
    const value = await runInNewContext(outputText, { exports: {}, module: {} }, { timeout: 300 });
    return String(typeof value === "string" ? Number(value) : value);
  } catch (error) {
    return (error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? "never ends" : "throws";
  }
}
