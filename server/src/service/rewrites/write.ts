// A new form of a formula as edits to the file: as small as they can be, with the constants that come and go.
import type { Formula, SyntaxNode } from "../../frontend/formula";
import type { Subject } from "../../frontend/subject";
import type { TextEdit } from "../../text/edits";
import { encloses, type Span } from "../../text/span";
import { wordsIn } from "../../text/words";
import type { CodeChange } from "../analysis";
import { type Expr, partsOf } from "./expr";
import type { Condition } from "./knowledge";
import { BINDING, bindingWanted, written } from "./notation";
import { soleDifference } from "./search";

export interface Writing extends Required<Omit<CodeChange, "edits">> {
  edits: TextEdit[];
}

const WANTED = { anything: BINDING.branch, arithmetic: BINDING.sum, primary: BINDING.primary };

export class Writer {
  private readonly text: string;

  constructor(
    private readonly subject: Subject,
    private readonly formula: Formula,
  ) {
    this.text = subject.module.file.text;
  }

  /** `after` takes the place of `before`, which is the formula or a part of it. Nothing if a comment is in the way. */
  write(whole: Expr, before: Expr, after: Expr): Writing | undefined {
    for (let at; (at = soleDifference(before, after)) !== undefined;)
      [before, after] = [before.args[at], after.args[at]];
    const parent = partsOf(whole).find(({ args }) => args.includes(before));
    // Parentheses around the whole formula may hold it together over several lines.
    const { start, end } = parent ? before.source!.outer : before.source!.span;
    const span = { ...before.source!.span, start, end };
    const wanted = parent ? bindingWanted(parent, parent.args.indexOf(before)) : WANTED[this.formula.takes];
    const names = this.namesFor(after);
    const comments = this.commentsIn(span, before);
    if (!comments) return undefined;
    const code = this.code(after, wanted, names);
    const isFirst = this.formula.startsStatement && start === this.formula.root.outer.start;
    if (isFirst && /^[(-]/.test(code)) return undefined;
    const gap = /[\p{ID_Continue}$+-]/u.test(this.text.charAt(start - 1)) ? " " : "";
    const text = gap + [code, ...comments].join(" ");
    const declares = [...names.values()].map(({ name, value }) => `const ${name} = ${this.code(value)};`);
    const unused = unusedConstants(before, after);
    const edits = [
      ...unused.map(({ removal }) => ({ start: removal!.start, end: removal!.end, text: "" })),
      ...(declares.length > 0 ? [declaring(this.subject, this.formula.room!, declares)] : []),
      { start, end, text },
    ].sort((a, b) => a.start - b.start);
    // A reader who makes the change by hand can leave the old parentheses where they are.
    const inner = before.source!.span;
    const shown =
      inner.start > start ? { span: inner, text: this.code(after, BINDING.branch, names) } : { span, text: code };
    return { ...shown, edits, declares, removes: unused.map(({ name }) => name) };
  }

  /** As it would stand in a `@pre`. */
  condition([{ expr, relation }]: Condition): string {
    return relation === "whole"
      ? `Number.isInteger(${this.code(expr)})`
      : `${this.code(expr, BINDING.sum)} ${relation} 0`;
  }

  private code(expr: Expr, wanted = BINDING.branch, names?: Map<string, { name: string }>): string {
    return written(expr, wanted, ({ op, source, spelling }) => {
      if (!source) return names?.has(spelling) ? [names.get(spelling)!.name, true] : undefined;
      const code = this.subject.module.text(source.span);
      const isBroken = /[\r\n]|\/[/*]/.test(code) && op !== "input" && op !== "constant";
      return isBroken ? undefined : [code, source.isPrimary];
    });
  }

  /** For the constants that a rule brought in. With no room to declare them, their definitions are written in place. */
  private namesFor(expr: Expr): Map<string, { name: string; value: Expr }> {
    const names = new Map<string, { name: string; value: Expr }>();
    if (this.formula.room === undefined) return names;
    for (const { op, source, spelling, name: stem, args } of partsOf(expr)) {
      if (op !== "constant" || source || names.has(spelling)) continue;
      const others = [...names.values()].map(({ name }) => name);
      names.set(spelling, { name: freeName(this.subject, stem, others), value: args[0] });
    }
    return names;
  }

  /** The comments that the edit would lose, in a form that can follow the new code on its line. */
  private commentsIn(span: Span, replaced: Expr): string[] | undefined {
    const { module, annotations } = this.subject;
    const kept = partsOf(replaced).flatMap(({ source }) => (source?.kind === "effect" ? source.span : []));
    const lost = module.parsed.comments.filter(
      (each) => encloses(span, each) && !kept.some((code) => encloses(code, each)),
    );
    if (annotations.some(({ annotation }) => lost.some((each) => encloses(each, annotation.span)))) return undefined;
    const comments = lost.map((each) => module.text(each).replace(/^\/\/\s*(.*?)\s*$/, "/* $1 */"));
    return comments.every((comment) => comment.indexOf("*/") === comment.length - 2) ? comments : undefined;
  }
}

/** One that the function does not use in any way, and that is none of `others`. */
export function freeName({ module, extent }: Subject, stem: string, others: readonly string[] = []): string {
  const taken = new Set([...wordsIn(module.text(extent)), ...others]);
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem}${count}`;
  return name;
}

/** Puts each on a line of its own before the code at `start`, which is the first on its line. */
export function declaring({ module, span }: Subject, start: number, declarations: readonly string[]): TextEdit {
  const lineBreak = /(?:\r\n?|\n)[ \t]*$/.exec(module.text({ ...span, end: start }))![0];
  return { start, end: start, text: declarations.map((each) => each + lineBreak).join("") };
}

type Constant = NonNullable<SyntaxNode["constant"]>;

/** Those whose last mention goes, directly or with the definition of another. */
function unusedConstants(before: Expr, after: Expr): Constant[] {
  const constants = new Map<string, { constant: Constant; definition: Expr; mentions: number }>();
  for (const { op, source, args } of partsOf(before, true)) {
    const constant = op === "constant" ? source?.constant : undefined;
    if (constant) constants.set(constant.name, { constant, definition: args[0], mentions: constant.mentions });
  }
  const count = (expr: Expr, change: number): void => {
    for (const { op, source, args } of partsOf(expr)) {
      if (op === "constant" && !source) count(args[0], change);
      // A constant may be mentioned in an index too.
      const words = source?.kind === "read" ? source.text.split(/[^\p{ID_Continue}$.]+/u) : [];
      for (const word of words) if (constants.has(word)) constants.get(word)!.mentions += change;
    }
  };
  count(before, -1);
  count(after, 1);
  const unused: Constant[] = [];
  const canGo = ({ removal }: Constant): boolean =>
    removal !== undefined &&
    unused.every((other) => other.removal!.end <= removal.start || removal.end <= other.removal!.start);
  for (
    let next;
    (next = [...constants.values()].find(({ constant, mentions }) => mentions === 0 && canGo(constant)));
  ) {
    unused.push(next.constant);
    constants.delete(next.constant.name);
    count(next.definition, -1);
  }
  return unused;
}
