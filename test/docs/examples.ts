// The examples in a page of the manual.
//
// - A `ts` block is a source file. The words after `ts` are the codes of its diagnostics: none, if it checks clean.
// - A line such as `f(1); // 11` in it is a call and its result.
// - A `console` block is an `olver` command on the latest `ts` block, and parts of its output. `…` stands for anything.
import MarkdownIt from "markdown-it";

export interface Example {
  line: number;
  /** Without the calls. */
  source: string;
  codes: string[];
  calls: { code: string; result: string }[];
  sessions: { args: string[]; output: string }[];
}

const CALL = /^(\w.*\)); \/\/ (-?[\d.e+-]+|-?Infinity|NaN)\n/gm;

export function examplesIn(markdown: string): Example[] {
  const examples: Example[] = [];
  for (const { type, info, content, map } of new MarkdownIt().parse(markdown, {})) {
    if (type !== "fence") continue;
    const [language, ...codes] = info.trim().split(/\s+/);
    if (language === "ts") {
      const calls = [...content.matchAll(CALL)].map(([, code, result]) => ({ code, result }));
      examples.push({ line: map![0] + 1, source: content.replace(CALL, ""), codes, calls, sessions: [] });
    } else if (language === "console") {
      const [, command, output] = /^\$ (?:npx )?olver (.*)\n([^]*)/.exec(content) ?? [];
      if (!command || examples.length === 0) throw new Error(`Line ${map![0] + 1} is not olver run on an example`);
      examples.at(-1)!.sessions.push({ args: command.split(" "), output });
    }
  }
  return examples;
}

export const flowed = (text: string) => text.replace(/\s+/g, " ").trim();

/** The first piece of `quoted` that does not follow the others in `output`. Lines may be broken differently. */
export function misquoted(quoted: string, output: string): string | undefined {
  let rest = flowed(output);
  return quoted
    .split("…")
    .map(flowed)
    .find((piece) => {
      const at = rest.indexOf(piece);
      rest = rest.slice(at + piece.length);
      return at < 0;
    });
}
