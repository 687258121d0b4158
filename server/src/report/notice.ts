import type { Span } from "../text/span";

/** A problem of `check` or a finding of `scan`, as the formats for CI need it. */
export interface Notice {
  code: string;
  severity: "error" | "warning";
  span: Span;
  /** Plain text, with code between backticks. */
  paragraphs: string[];
  related: { span: Span; message: string }[];
  /** Its part of the manual, from the root of the package. */
  help: string;
}
