// What an editor needs to know of a file's syntax, as plain data.
import { ts } from "ts-morph";
import { exprsOf, namesIn, type Tag } from "../annotations/syntax";
import type { Span } from "../text/span";
import { isSubject } from "./contracts/subjects";
import type { SourceModule } from "./modules/source-module";
import { type Subject, subjectsOf } from "./subject";
import { findAll, isFunction, namesDeclaredBy, parametersOf, walk } from "./syntax/nodes";

interface OutlineName {
  name: string;
  span: Span;
}

interface OutlineVariable extends OutlineName {
  /** After its initial value and any `;`. In a pattern or with no such value, after its name. */
  declarationEnd: number;
}

export interface OutlineAnnotation {
  tag: Tag;
  /** From its `@`, without prose. */
  span: Span;
  /** The variables that it mentions, known or not: `p` in `p.x`. */
  names: OutlineName[];
}

export interface OutlineFunction {
  name: string;
  /** From where the declaration starts, at `export` say. A new annotation goes on the line above. */
  span: Span;
  nameSpan: Span;
  /** The names that its parameters declare, those in patterns too. */
  parameters: OutlineName[];
  /** The variables that its body declares, in order. */
  variables: OutlineVariable[];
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

export function outlineOf(module: SourceModule): Outline {
  const isListed = (node: ts.Node): boolean => !!node.parent && "statements" in node.parent && ts.isStatement(node);
  const statements = findAll(module.file, isListed).map((node) => module.span(node));
  return { functions: subjectsOf(module).map(outlineFunction), comments: module.parsed.comments, statements };
}

function endOfDeclaration(node: ts.VariableDeclaration): number | undefined {
  if (!node.initializer || !ts.isIdentifier(node.name)) return undefined;
  const { end, parent: statement } = node.parent;
  return node.end === end && ts.isVariableStatement(statement) ? statement.end : node.end;
}

export function outlineFunction({ module, node, name, span, nameSpan, annotations }: Subject): OutlineFunction {
  const declared = (declaration: { name: ts.BindingName }): OutlineName[] =>
    namesDeclaredBy(declaration.name).map((identifier) => ({ name: identifier.text, span: module.span(identifier) }));
  const variables: OutlineVariable[] = [];
  walk(node, (inner) => {
    if (ts.isVariableDeclaration(inner))
      for (const variable of declared(inner))
        variables.push({ ...variable, declarationEnd: endOfDeclaration(inner) ?? variable.span.end });
    return inner === node || !isSubject(module, inner);
  });
  return {
    name,
    span,
    nameSpan,
    parameters: isFunction(node) ? parametersOf(node).flatMap(declared) : [],
    variables,
    annotations: annotations.map(({ annotation: { tag, span, content } }) => ({
      tag,
      span,
      names: exprsOf(content)
        .flatMap(namesIn)
        .filter(({ name }) => name !== "return" && name !== "this")
        .map(({ name, span }) => ({ name, span })),
    })),
  };
}
