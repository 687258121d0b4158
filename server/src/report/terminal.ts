import { eastAsianWidth } from "get-east-asian-width";
import type picocolors from "picocolors";
import { oneLine, splitCode } from "./plain-text";

export type Colours = ReturnType<typeof picocolors.createColors>;

export interface Terminal {
  colours: Colours;
  /** Where to wrap prose; `Infinity` in a pipe, so that a message can be searched for. */
  columns: number;
}

/** How many cells of a terminal `text` takes. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, ""))
    width += eastAsianWidth(character.codePointAt(0)!);
  return width;
}

/** A message, wrapped at spaces outside its code, with every line indented. */
export function paragraph(message: string, indent: string, { colours, columns }: Terminal): string {
  const words = oneLine(message).match(/(?:`[^`]+`|\S)+/g) ?? [];
  const lines = [""];
  for (const word of words) {
    const line = lines[lines.length - 1];
    if (line === "") lines[lines.length - 1] = word;
    else if (indent.length + line.length + word.length < columns) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  const painted = (line: string): string =>
    splitCode(line)
      .map(({ text, code }) => (code ? colours.cyan(`\`${text}\``) : text))
      .join("");
  return lines.map((line) => indent + painted(line)).join("\n");
}
