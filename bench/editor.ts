// The language server's speed and memory on a file of 2,000 lines and 100 annotated functions, seen from an editor.
import { execFileSync } from "node:child_process";
import { setTimeout as delay } from "node:timers/promises";
import { ts } from "ts-morph";
import { type Document, Editor } from "../test/lsp/editor";

const FUNCTIONS = 100;
const EDITS = 1000;
const MEMORY_EVERY = 100;
const HOVERS = 500;

export interface EditorFigures {
  /** Medians. */
  parseMs: number;
  firstDiagnosticsMs: number;
  settledDiagnosticsMs: number;
  /** The 95th percentile, of hovers that began and ended while refinement ran. */
  hoverMs: number;
  /** The server's resident memory, all threads, after each 100 edits. */
  memoryMb: number[];
}

/** Twenty lines. Every tenth function has a claim that is false, and no two have the same constants. */
function sampleFunction(index: number): string {
  return `// @pre x, y in [1, ${100 + index}]
// @pre weights in [0.5, 2]
// @pre 1 <= weights.length <= 64
// @rp return <= ${index % 10 === 9 ? 1 : 200}u
export function kernel${index}(x: number, y: number, weights: number[]): number {
  const gain = ${index + 1}.125;
  const squares = x * x + y * y;
  const distance = Math.sqrt(squares);
  let total = 0;
  for (const weight of weights) {
    total += weight * distance;
  }
  const mean = total / weights.length;
  const damping = 1 + x / (x + y);
  const scaled = (mean * gain) / damping;
  const offset = Math.log(2 + squares) * 0.3;
  const limited = Math.min(scaled, 1e6);
  return limited + offset;
}

`;
}

export async function measureEditor(): Promise<EditorFigures> {
  const text = Array.from({ length: FUNCTIONS }, (_, index) => sampleFunction(index)).join("");
  const editor = await Editor.start();
  editor.scans = true;
  try {
    const document = editor.open(text);
    await document.diagnostics();
    const typing = await measureTyping(editor, document);
    return { ...typing, hoverMs: await measureHover(editor, document) };
  } finally {
    await editor.stop();
  }
}

/** Each edit gives one function a constant that it has not had before, so no cache has seen it. */
async function measureTyping(editor: Editor, document: Document): Promise<Omit<EditorFigures, "hoverMs">> {
  const [parse, first, settled, memoryMb]: number[][] = [[], [], [], []];
  for (let edit = 1; edit <= EDITS; edit++) {
    const gain = new RegExp(`gain = ${((edit * 37) % FUNCTIONS) + 1}\\.\\d+;`).exec(document.text)[0];
    editor.received.length = 0;
    const start = performance.now();
    document.replace(gain, gain.replace(/\.\d+/, `.${edit}1`));
    await document.diagnostics();
    const answers = editor.received.filter(({ method }) => method === "textDocument/publishDiagnostics");
    first.push(answers[0].time - start);
    settled.push(answers.at(-1).time - start);

    // Taken in turn with the edits, so that both meet the same load.
    const parseStart = performance.now();
    ts.createSourceFile("bare.ts", document.text, ts.ScriptTarget.Latest);
    parse.push(performance.now() - parseStart);
    if (edit % MEMORY_EVERY === 0) memoryMb.push(residentMb(editor.server.pid));
  }
  return {
    parseMs: percentile(parse, 50),
    firstDiagnosticsMs: percentile(first, 50),
    settledDiagnosticsMs: percentile(settled, 50),
    memoryMb,
  };
}

/** Changing every function at once keeps refinement busy. */
async function measureHover(editor: Editor, document: Document): Promise<number> {
  const operators = ["x ‸* x", "total ‸/ w", "mean ‸* gain", "limited ‸+ offset"].map((at) => document.find(at).start);
  const times: number[] = [];
  for (let round = 1; times.length < HOVERS; round++) {
    if (round > HOVERS) throw new Error("Refinement ends too soon to hover during it.");
    document.change([{ text: document.text.replace(/\* 0\.3\d*;/g, `* 0.3${round}1;`) }]);
    await editor.until(() => document.status.version === document.content.version);
    while (!document.status.settled && times.length < HOVERS) {
      const { line, character } = operators[times.length % operators.length];
      const position = { line: line + 20 * ((times.length * 37) % FUNCTIONS), character };
      const start = performance.now();
      const hover = await document.request("textDocument/hover", { position });
      if (!hover) throw new Error(`No hover at line ${position.line + 1}.`);
      if (!document.status.settled) times.push(performance.now() - start);
      await delay(2);
    }
  }
  return percentile(times, 95);
}

function percentile(values: number[], rank: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((rank / 100) * values.length) - 1];
}

function residentMb(pid: number): number {
  return Math.round(Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "utf8" })) / 1024);
}

export function describeEditorFigures(figures: EditorFigures): string {
  const { parseMs, firstDiagnosticsMs, settledDiagnosticsMs, hoverMs, memoryMb } = figures;
  const latency = (ms: number): string => `${ms.toFixed(1)} ms, ${(ms / parseMs).toFixed(1)} parses`;
  return [
    "| Measure | Result |",
    "| --- | --- |",
    `| A bare parse (median) | ${parseMs.toFixed(1)} ms |`,
    `| From an edit to its first diagnostics (median) | ${latency(firstDiagnosticsMs)} |`,
    `| From an edit to its refined diagnostics (median) | ${latency(settledDiagnosticsMs)} |`,
    `| Hover while refinement runs (95th percentile) | ${hoverMs.toFixed(1)} ms |`,
    `| Memory after each ${MEMORY_EVERY} of ${EDITS} edits | ${memoryMb.join(", ")} MB |`,
  ].join("\n");
}

if (process.argv[1] === import.meta.filename) {
  void measureEditor().then((figures) => console.log(describeEditorFigures(figures)));
}
