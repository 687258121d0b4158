// A file as the service sees it: the functions to report on.
import { ts } from "ts-morph";
import type { FunctionIR } from "../ir/program";
import { type Span, touches } from "../text/span";
import type { Placed } from "./contracts/placement";
import { annotationsOf, isSubject, type SubjectNode } from "./contracts/subjects";
import type { Fault } from "./emit/context";
import { bodiesAnsweredBy, headerOf } from "./lower/functions";
import type { SourceModule } from "./modules/source-module";
import { isBroken } from "./syntax/errors";
import { contains, isFunction } from "./syntax/nodes";
import { isArithmetic } from "./syntax/operators";

/** `<module>`, a named function, or an unnamed one with a contract. Nothing is lowered until it is asked for. */
export class Subject {
  readonly name: string;
  readonly span: Span;
  readonly nameSpan: Span;
  readonly annotations: Placed[];

  constructor(
    readonly module: SourceModule,
    readonly node: SubjectNode,
  ) {
    ({ name: this.name, span: this.span, nameSpan: this.nameSpan } = headerOf(module, node));
    this.annotations = annotationsOf(module, node);
  }

  get ir(): FunctionIR {
    return this.module.functionOf(this.node);
  }

  get isModule(): boolean {
    return ts.isSourceFile(this.node);
  }

  /** With the annotations around it. */
  get extent(): Span {
    const start = Math.min(this.span.start, this.annotations[0]?.annotation.span.start ?? Infinity);
    return { ...this.span, start, end: Math.max(this.span.end, this.annotations.at(-1)?.annotation.span.end ?? 0) };
  }

  /** Whether a syntax error lies in its own code. */
  get isBroken(): boolean {
    return isBroken(this.module.parsed, this.node);
  }

  /** Whether there is anything to say of it even with no annotation. */
  get hasCode(): boolean {
    if (!ts.isSourceFile(this.node)) return this.node.body !== undefined;
    return contains(this.node, isArithmetic, (node) => isFunction(node) && isSubject(this.module, node));
  }

  /** The mistakes in its annotations, but for those in `olver-ignore`. */
  faults(): Fault[] {
    if (this.annotations.length === 0) return [];
    return bodiesAnsweredBy(this.module, this.node).flatMap(({ faults }) => faults);
  }
}

/** `<module>` first, then in order of position. */
export function subjectsOf(module: SourceModule): Subject[] {
  return module.derive(listSubjects);
}

function listSubjects(module: SourceModule): Subject[] {
  const nodes = [module.file, ...module.scopes.functions.filter((node) => isSubject(module, node))];
  return nodes.map((node) => new Subject(module, node)).sort((a, b) => a.span.start - b.span.start);
}

/** The innermost one at `offset`. */
export function subjectAt(module: SourceModule, offset: number): Subject {
  const subjects = subjectsOf(module);
  const annotated = subjects.find(({ annotations }) =>
    annotations.some(({ annotation }) => touches(annotation.span, offset)),
  );
  return annotated ?? subjects.findLast(({ extent }) => touches(extent, offset)) ?? subjects[0];
}
