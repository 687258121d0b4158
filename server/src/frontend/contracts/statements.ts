// The annotations above and after a statement.
import { ts } from "ts-morph";
import { refuse } from "../../annotations/mistakes";
import { type Accuracy, exprsOf, namesIn, rootOf, type SpecExpr } from "../../annotations/syntax";
import type { ErrorAnnotation } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import { assign, evaluate, read } from "../emit/build";
import type { Context } from "../emit/context";
import { scopeAround } from "../scopes/scopes";
import { isWritten } from "../syntax/accesses";
import { contains, unwrap } from "../syntax/nodes";
import { isAssignment, isUpdate } from "../syntax/operators";
import { impliedNames, impliedPaths, impliedResult, lowerConditions, lowerError } from "./clauses";
import { attempt } from "./mistakes";
import type { Site } from "./names";
import { annotationsAt, type Placed } from "./placement";
import { holdsAfter } from "./timing";

const NO_RESULT = { refusal: "`return` can be named only above a function, or on a `return` statement." };
const CONTRACT_ONLY = {
  pre: "`@pre` goes above a function. For a condition that holds at this point, use `@assume`.",
  model: "`@model` goes above a function.",
  backward: "`@backward` goes above a function.",
};

export function lowerAnnotationsOn(context: Context, node: ts.Statement): StatementContract | undefined {
  const attached = annotationsAt(context.module, node).filter(({ place }) => place.kind === "statement");
  return attached.length > 0 ? new StatementContract(context, node, attached) : undefined;
}

/** What the annotations of one statement add to the IR. */
export class StatementContract {
  readonly before: Statement[] = [];
  readonly after: Statement[] = [];
  /** These two belong to a `return` statement itself. */
  readonly claims: ErrorAnnotation[] = [];
  readonly assumed: ErrorAnnotation[] = [];
  private readonly site: Site;
  private readonly ofLoop: Placed[] = [];
  /** Where a condition is assumed of the value to return: the temporary for that value, and the conditions. */
  private held?: { binding: Binding; assumptions: Statement[] };

  constructor(
    private readonly context: Context,
    private readonly node: ts.Statement,
    attached: Placed[],
  ) {
    const result = ts.isReturnStatement(node) && node.expression ? "result" : NO_RESULT;
    this.site = { context, scope: scopeAround(context.module.scopes, node), declaredBefore: node.end, result };
    for (const placed of attached) {
      const { annotation, place } = placed;
      const above = place.kind === "statement" && !place.after;
      if (above && ts.isIterationStatement(node, false) && ["rp", "ap", "decimal"].includes(annotation.tag))
        this.ofLoop.push(placed);
      else attempt(context, placed, () => this.add(placed));
    }
  }

  /** The claims above a loop. */
  invariants(): ErrorAnnotation[] {
    const { context, node } = this;
    // The element of a `for…of` does not exist between passes.
    const header = ts.isForStatement(node) ? context.scopeOf(node) : undefined;
    const invariants: ErrorAnnotation[] = [];
    for (const placed of this.ofLoop) {
      attempt(context, placed, () => {
        const lowered = this.errors({ ...this.site, scope: header ?? this.site.scope }, placed);
        for (const list of [invariants, context.claims]) list.push(...lowered);
      });
    }
    return invariants;
  }

  /** The value to return in place of `value`, once what is assumed of it has been added to `out`. */
  returned(value: Expression | undefined, out: Statement[]): Expression | undefined {
    if (!value || !this.held) return value;
    out.push(evaluate(assign(value.span, this.held.binding, value)), ...this.held.assumptions);
    return read(value.span, this.held.binding);
  }

  private add(placed: Placed): void {
    const { annotation } = placed;
    const { tag, span, content } = annotation;
    if (tag === "pre" || tag === "model" || tag === "backward") refuse(span, CONTRACT_ONLY[tag]);
    const exprs = content.kind === "error" ? this.targets(placed, content) : exprsOf(content);
    const roots = content.kind === "error" ? exprs.map((expr) => rootOf(expr)!) : exprs.flatMap(namesIn);
    const names = roots.map(({ name }) => name);
    const ofResult = this.site.result === "result" && names.includes("return");
    let list = holdsAfter(this.site, placed, names) ? this.after : this.before;
    if (content.kind === "conditions") {
      if (ofResult) list = (this.held ??= { binding: this.context.temporary(span), assumptions: [] }).assumptions;
      const site = ofResult ? { ...this.site, result: this.held!.binding } : this.site;
      for (const requirement of lowerConditions(site, annotation, content.conditions))
        list.push({ kind: "assume", span, requirement });
      return;
    }
    for (const lowered of this.errors(this.site, placed)) {
      if (tag !== "assume") this.context.claims.push(lowered);
      if (tag !== "assume" && ts.isReturnStatement(this.node)) this.claims.push(lowered);
      else if (ofResult) this.assumed.push(lowered);
      else if (tag === "assume") list.push({ kind: "assumeError", span, assumed: lowered });
      else list.push({ kind: "claim", span, claim: lowered });
    }
  }

  private errors(site: Site, placed: Placed): ErrorAnnotation[] {
    const content = placed.annotation.content as Accuracy;
    return this.targets(placed, content).map((target) => lowerError(site, placed.annotation, content, target));
  }

  private targets(placed: Placed, { targets, measure }: Accuracy): SpecExpr[] {
    const found = targets.length > 0 ? targets : this.implied(placed);
    const example = `${placed.annotation.tag === "assume" ? "@assume " : "@"}${measure} x ${measure === "decimal" ? "2" : "<= 2u"}`;
    return found.length > 0
      ? found
      : refuse(placed.annotation.span, `Name the value that this is about, as in \`${example}\`.`);
  }

  private implied({ annotation, place }: Placed): SpecExpr[] {
    const { node } = this;
    const { module } = this.context;
    if (place.kind !== "statement" || place.inside) return [];
    if (ts.isReturnStatement(node)) return node.expression ? impliedResult(annotation) : [];
    if (ts.isVariableStatement(node)) {
      const declarators = place.part ? [place.part] : node.declarationList.declarations;
      return declarators.flatMap(({ name, initializer }) =>
        initializer || annotation.tag === "assume" ? impliedNames(module, name) : [],
      );
    }
    const expression = ts.isExpressionStatement(node) ? unwrap(node.expression) : node;
    if (isAssignment(expression)) {
      const paths = impliedPaths(module, unwrap(expression.left));
      // After `xs[i] = ys[i++]`, `xs[i]` is another element.
      const names = paths.flatMap((path) => (path.kind === "name" ? [] : namesIn(path))).map(({ name }) => name);
      const movesPath = (inner: ts.Node): boolean =>
        ts.isIdentifier(inner) && names.includes(inner.text) && isWritten(inner);
      return contains(expression.right, movesPath) ? [] : paths;
    }
    return isUpdate(expression) ? impliedPaths(module, expression.operand) : [];
  }
}
