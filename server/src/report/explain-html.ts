import type { Explanation } from "../service/analysis";
import type { Position } from "../text/lines";

export interface ExplainPageOptions {
  /** The text that spans in this file refer to. */
  textOf(file: string): string | undefined;
  /** The file's name as the reader knows it. */
  displayPath(file: string): string;
  /** Where a link to code leads, such as a `command:` URI. Without it, links lead to a listing in the page. */
  linkTo?(file: string, start: Position, end: Position): string;
}

/** One self-contained page, with no script and a content security policy of its own. */
export declare function explainHtml(explanation: Explanation, options: ExplainPageOptions): string;
