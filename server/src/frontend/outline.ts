// What an editor needs to know of a file's syntax, as plain data.
import type { Span } from "../text/span";

export interface OutlineAnnotation {
  tag: "rp" | "ap" | "pre" | "assume" | "model" | "ignore";
  /** From its `@`, without prose. */
  span: Span;
  /** The variables that it mentions, known or not: `p` in `p.x`. */
  names: { name: string; span: Span }[];
}

export interface OutlineFunction {
  name: string;
  span: Span;
  nameSpan: Span;
  /** Where the declaration starts (at `export`, say): a new annotation goes on the line above. */
  headerStart: number;
  /** The names that its parameters declare, those in patterns too. */
  parameters: { name: string; span: Span }[];
  /** Above it, beside its parameters and in its body, but not in a named function inside it. */
  annotations: OutlineAnnotation[];
}

export interface Outline {
  /** `<module>` and every named function, in order. */
  functions: OutlineFunction[];
  comments: Span[];
  /** Every statement that stands in a list of statements, in order, outer before inner. */
  statements: Span[];
}
