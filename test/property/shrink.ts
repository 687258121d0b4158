// Cuts a failing program down to what its fault needs.
import ts from "typescript";

interface Edit {
  start: number;
  end: number;
  text: string;
}

function operandsOf(node: ts.Node): ts.Node[] {
  if (ts.isBinaryExpression(node)) return [node.left, node.right];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isCallExpression(node)) return [...node.arguments];
  if (ts.isPrefixUnaryExpression(node)) return [node.operand];
  if (ts.isArrayLiteralExpression(node) && ts.isReturnStatement(node.parent)) return [...node.elements];
  if (ts.isIfStatement(node))
    return node.elseStatement ? [node.thenStatement, node.elseStatement] : [node.thenStatement];
  if (ts.isIterationStatement(node, false) || ts.isLabeledStatement(node)) return [node.statement];
  return ts.isTryStatement(node) ? [node.tryBlock] : [];
}

function editsOf(text: string): Edit[] {
  const edits: Edit[] = [];
  const visit = (node: ts.Node) => {
    const replace = (by: string, end = node.end) => edits.push({ start: node.getStart(), end, text: by });
    const isListed = node.parent && "statements" in node.parent;
    if (isListed || ts.isClassElement(node)) edits.push({ start: node.pos, end: node.end, text: "" });
    if (ts.isParameter(node)) replace("", text[node.end] === "," ? node.end + 1 : node.end);
    for (const operand of operandsOf(node)) replace(operand.getText());
    if (ts.isIfStatement(node) && node.elseStatement) replace(text.slice(node.getStart(), node.thenStatement.end));
    if (ts.isParenthesizedExpression(node) && !ts.isBinaryExpression(node.parent)) replace(node.expression.getText());
    const isCompound =
      ts.isParenthesizedExpression(node) || ts.isCallExpression(node) || ts.isElementAccessExpression(node);
    if (isCompound) for (const simple of ["1", "a"]) replace(simple);
    if (ts.isIdentifier(node) && /^[vs]\d/.test(node.text) && !ts.isVariableDeclaration(node.parent)) replace("a");
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("program.ts", text, ts.ScriptTarget.Latest, true));
  for (const { 0: line, index } of text.matchAll(/^\/\/ @.*\n/gm))
    edits.push({ start: index, end: index + line.length, text: "" });
  const saving = (edit: Edit) => edit.end - edit.start - edit.text.length;
  return edits.filter((edit) => saving(edit) > 0).sort((a, b) => saving(b) - saving(a));
}

/** Whether every name that the program or its annotations mention, of those that `original` declares, still is. */
function keepsItsNames(text: string, original: string): boolean {
  const declared = (code: string) =>
    new Set(
      [...code.matchAll(/\b(?:let|const|function|class) (\w+)|(\w+): (?:number|Float|boolean|\{|\[)/g)].map(
        (match) => match[1] ?? match[2],
      ),
    );
  const left = declared(text);
  return [...declared(original)].every((name) => left.has(name) || !new RegExp(`(?<![\\w.])${name}\\b`).test(text));
}

export function shrink(text: string, stillFails: (candidate: string) => boolean, attempts = 400): string {
  const tried = new Set<string>();
  for (let progressed = true; progressed;) {
    progressed = false;
    let edits = editsOf(text);
    for (let at = 0; at < edits.length && tried.size < attempts; at++) {
      const candidate = text.slice(0, edits[at].start) + edits[at].text + text.slice(edits[at].end);
      if (tried.has(candidate) || !keepsItsNames(candidate, text)) continue;
      tried.add(candidate);
      if (!stillFails(candidate)) continue;
      [text, edits, progressed] = [candidate, editsOf(candidate), true];
      at = Math.max(at - 2, -1);
    }
  }
  return text.replace(/\n\s*\n/g, "\n");
}
