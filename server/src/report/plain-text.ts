// eslint-disable-next-line no-control-regex -- these could move a terminal's cursor, or reorder what it shows
const CONTROLS = /[\0-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Replaces control characters one for one, so that columns stay right. */
export function printable(text: string): string {
  return text.replace(CONTROLS, "\ufffd");
}

export function oneLine(text: string): string {
  return printable(text.replace(/\s+/g, " ").trim());
}

/** On one line, and at most `length` characters. */
export function excerpt(text: string, length: number): string {
  // Only the start of a long text is read, with room for the white space that `oneLine` takes out.
  const characters = [...oneLine(text.slice(0, 20 * length))];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : characters.join("");
}

/** Splits a message into its prose and the code that stands between backticks. */
export function splitCode(message: string): { text: string; code: boolean }[] {
  return message.split(/(?<!`)`([^`]+)`(?!`)/).map((text, index) => ({ text, code: index % 2 === 1 }));
}

export function counted(count: number, noun: string): string {
  // Loading a locale takes a noticeable part of a short run.
  return `${count < 1000 ? count : count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** With an empty line between those blocks that have lines. */
export function joinBlocks(blocks: string[][]): string {
  return `${blocks.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n")}\n`;
}

export function jsonText(data: object): string {
  return `${JSON.stringify(data, undefined, 2)}\n`;
}
