// The language server's speed and memory on long documents, seen from an editor.
import { execFileSync } from "node:child_process";
import { setTimeout as delay } from "node:timers/promises";
import { ts } from "ts-morph";
import { type Document, Editor } from "../test/lsp/editor";
import { editOf, FUNCTIONS, type Sample, SAMPLES } from "./editor-samples";

const EDITS = 1000;
const MEMORY_EVERY = 100;
const HOVERS = 500;

interface EditorFigures {
  /** Medians. */
  parseMs: number;
  firstDiagnosticsMs: number;
  settledDiagnosticsMs: number;
  /** The 95th percentile, of hovers that began and ended while refinement ran. */
  hoverMs: number;
  /** The server's resident memory, all threads, after each 100 edits. */
  memoryMb: number[];
}

async function measureEditor({ text, name, files = new Map() }: Sample): Promise<EditorFigures> {
  const editor = await Editor.start();
  editor.scans = true;
  try {
    for (const [path, contents] of files) editor.write(path, contents);
    const document = editor.open(text, name, name.endsWith(".js") ? "javascript" : "typescript");
    await document.diagnostics();
    const typing = await measureTyping(editor, document);
    return { ...typing, hoverMs: await measureHover(editor, document) };
  } finally {
    await editor.stop();
  }
}

async function measureTyping(editor: Editor, document: Document): Promise<Omit<EditorFigures, "hoverMs">> {
  const [parse, first, settled, memoryMb]: number[][] = [[], [], [], []];
  for (let edit = 1; edit <= EDITS; edit++) {
    const { before, after } = editOf(document.text, edit);
    editor.received.length = 0;
    const start = performance.now();
    document.replace(before, after);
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
  const operators = ["weight ‸* distance", "gain) ‸/ damping", "mean ‸* gain", "limited ‸+ offset"].map(
    (at) => document.find(at).start,
  );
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

/** Prints a Markdown table. */
export async function benchEditor(samples = SAMPLES): Promise<void> {
  console.log("| An edit to | Bare parse | First diagnostics | Refined diagnostics | Hover | MB |");
  console.log("| --- | --- | --- | --- | --- | --- |");
  for (const sample of samples) {
    const { parseMs, firstDiagnosticsMs, settledDiagnosticsMs, hoverMs, memoryMb } = await measureEditor(sample);
    const time = (ms: number): string => `${ms.toFixed(1)} ms`;
    const latency = (ms: number): string => `${time(ms)}, ${(ms / parseMs).toFixed(1)} parses`;
    const cells = [time(parseMs), latency(firstDiagnosticsMs), latency(settledDiagnosticsMs), time(hoverMs)];
    console.log(`| ${sample.title} | ${cells.join(" | ")} | ${memoryMb.join(", ")} |`);
  }
}
