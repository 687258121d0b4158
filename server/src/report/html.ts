// A template tag that escapes whatever it is given, so that the user's text stays text.
import { splitCode } from "./plain-text";

export class Html {
  constructor(readonly source: string) {}
}

type Content = Html | string | number | false | undefined | Content[];

/** Not called `html`, because Prettier would then reflow the templates and change their white space. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.map((part, index) => part + sourceOf(contents[index])).join(""));
}

function sourceOf(content: Content): string {
  if (content instanceof Html) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join("");
  if (content === false || content === undefined) return "";
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A message: plain text, with code between backticks. */
export function messageMarkup(message: string): Html {
  return markup`${splitCode(message).map(({ text, code }) => (code ? markup`<code>${text}</code>` : proseMarkup(text)))}`;
}

/** A browser would break a line at the minus of `1e-9`. */
function proseMarkup(text: string): Content {
  return text
    .split(/(\d[\d.]*e-\d+)/)
    .map((part, index) => (index % 2 === 1 ? markup`<span class="numeral">${part}</span>` : part));
}
