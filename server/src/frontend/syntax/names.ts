// What a function is called, and where its declaration begins.
import { ts } from "ts-morph";
import { pathOf } from "./accesses";
import { type FunctionNode, isFunction, isStatic, nameOf, unwrap, wrapped } from "./nodes";
import { isPlainAssignment } from "./operators";

interface Naming {
  name: string;
  /** Absent where the name is not written, as for `export default`. */
  nameNode?: ts.Node;
  /** The statement or member that declares it. */
  declaration: ts.Node;
}

/** `undefined` for an anonymous function, class or object. */
export function namingOf(node: ts.Node): Naming | undefined {
  if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) {
    return { name: node.name?.text ?? "default", nameNode: node.name, declaration: node };
  }
  if (isFunction(node) && !ts.isFunctionExpression(node) && !ts.isArrowFunction(node)) return memberNaming(node);
  const own = ts.isFunctionExpression(node) || ts.isClassExpression(node) ? node.name : undefined;
  const given = namingByPlace(wrapped(node));
  if (given && (given.nameNode || !own)) return given;
  return own && { name: own.text, nameNode: own, declaration: given?.declaration ?? node };
}

function namingByPlace(value: ts.Node): Naming | undefined {
  const { parent } = value;
  if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)) {
    const list = parent.parent as ts.VariableDeclarationList;
    const first = ts.isVariableStatement(list.parent) && list.declarations[0] === parent;
    return { name: parent.name.text, nameNode: parent.name, declaration: first ? list.parent : parent };
  }
  if (ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent)) return memberNaming(parent);
  if (ts.isExportAssignment(parent)) return { name: "default", declaration: parent };
  if (ts.isCallExpression(parent) && ts.isObjectLiteralExpression(value)) {
    return parent.expression.getText() === "Object.freeze" ? namingByPlace(wrapped(parent)) : undefined;
  }
  if (!isPlainAssignment(parent) || parent.right !== value) return undefined;
  const { root, names } = pathOf(parent.left);
  const path = [root.getText(), ...names].filter((name) => name !== "prototype").join(".");
  const name = path.replace(/^(module\.)?exports(\.|$)/, "");
  const nameNode = ts.isPropertyAccessExpression(parent.left) ? parent.left.name : parent.left;
  const declaration = ts.isExpressionStatement(parent.parent) ? parent.parent : parent;
  return name ? { name, nameNode, declaration } : { name: "default", declaration };
}

function memberNaming(member: ts.NamedDeclaration): Naming {
  const own = ts.isConstructorDeclaration(member) ? "constructor" : (nameOf(member.name) ?? member.name!.getText());
  const holder = namingOf(member.parent);
  const qualified = holder && (holder.nameNode || ts.isClassLike(member.parent));
  return { name: qualified ? `${holder.name}.${own}` : own, nameNode: member.name, declaration: member };
}

/** The declaration with the body, where `node` is only an overload signature of it. */
export function implementationOf(node: FunctionNode): FunctionNode {
  if (node.body) return node;
  const { statements, members } = node.parent as {
    statements?: ts.NodeArray<ts.Node>;
    members?: ts.NodeArray<ts.Node>;
  };
  const siblings: readonly ts.Node[] = statements ?? members ?? [];
  for (let index = siblings.indexOf(node) + 1; index < siblings.length; index++) {
    const next = siblings[index];
    if (!isFunction(next) || next.kind !== node.kind) break;
    if (nameOf(next.name) !== nameOf(node.name) || isStatic(next) !== isStatic(node)) break;
    if (next.body) return next;
  }
  return node;
}

/** The function that `node` is or declares: `node` may be a statement, a declarator, a member or a property. */
export function functionDeclaredBy(node: ts.Node): FunctionNode | undefined {
  for (let inner: ts.Node | undefined = node; inner; inner = valuePartOf(inner)) {
    if (isFunction(inner)) return implementationOf(inner);
  }
  return undefined;
}

function valuePartOf(node: ts.Node): ts.Node | undefined {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations[0];
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node)) {
    return node.initializer;
  }
  if (isPlainAssignment(node)) return node.right;
  if (ts.isExpressionStatement(node) || ts.isExportAssignment(node) || ts.isReturnStatement(node))
    return node.expression;
  const inner = unwrap(node);
  return inner === node ? undefined : inner;
}
