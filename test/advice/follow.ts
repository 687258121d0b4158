// Does what a message says, as its reader would: from the words alone.
import { analyse } from "../support/analyse";

/** `source` has one exported function, and the lines that `advice` asks for go above it. */
export function follow(source: string, advice: string): string {
  const steps = /\bTo (?:prove the claim|clear this \w+), (.*)/.exec(advice)?.[1];
  if (!steps) throw new Error(`There is nothing to follow in: ${advice}`);
  const [, written, old] = /write `([^`]+)` for `([^`]+)`/.exec(steps) ?? [];
  const lines = [...steps.matchAll(/`(@[^`]+)`/g)].map(([, annotation]) => `// ${annotation}\n`);
  return (written ? source.replace(old, written) : source).replace(/^export /m, `${lines.join("")}export `);
}

export function messageOf(source: string, ...codes: string[]): string {
  const { diagnostics } = analyse(source, { all: true });
  const found = diagnostics.find(({ code }) => codes.includes(code));
  if (!found) throw new Error(`No ${codes.join(" or ")} among ${JSON.stringify(diagnostics, undefined, 1)}`);
  return found.message;
}

/** `f`, under these annotations. */
export function annotated(annotations: string[], parameters: string, body: string): string {
  return `${annotations.map((line) => `// ${line}\n`).join("")}export function f(${parameters}) {\n  ${body}\n}\n`;
}
