// Gives `require` and `exports` the variables that `import` and `export` would have.
import { ts } from "ts-morph";
import { memo } from "../../text/memo";
import { accessedName, accessOn, isAccess, isWritten, pathOf } from "../syntax/accesses";
import { Kind, nameOf, thisContainer, unwrap, wrapped } from "../syntax/nodes";
import { isPlainAssignment } from "../syntax/operators";
import { newVariable, type Scopes, type Variable, WHOLE_EXPORT } from "./scopes";

/** The name, in the module's scope, of what `exports.name` holds. */
export function commonJsName(name: string): string {
  return `exports.${name}`;
}

/** Its name as a property of `module.exports`, unless it is the whole of that. */
export function storedNameOf({ name }: Variable): string | undefined {
  return name === WHOLE_EXPORT ? undefined : name.slice(commonJsName("").length);
}

/** Whether it is set by `module.exports = …`, and so by no assignment of its own. */
export function isStoredExport({ kind, name, declarations }: Variable): boolean {
  return (
    kind === "export" &&
    declarations.some((node) =>
      name === WHOLE_EXPORT ? !ts.isExportAssignment(node) : ts.isObjectLiteralElement(node),
    )
  );
}

export function bindCommonJs(scopes: Scopes): void {
  for (const node of scopes.globals.get("require") ?? []) bindRequire(scopes, node);
  const viaModule = (scopes.globals.get("module") ?? []).flatMap((node) => {
    const access = accessOn(node);
    return access && accessedName(access) === "exports" ? [access] : [];
  });
  bindExports(scopes, [...viaModule, ...(scopes.globals.get("exports") ?? [])]);
}

export function requiredSpecifier(callee: ts.Node): string | undefined {
  const call = callee.parent;
  if (!ts.isCallExpression(call) || call.expression !== callee || call.arguments.length !== 1) return undefined;
  return ts.isStringLiteralLike(call.arguments[0]) ? call.arguments[0].text : undefined;
}

function bindRequire(scopes: Scopes, callee: ts.Node): void {
  const specifier = requiredSpecifier(callee);
  if (specifier === undefined) return;
  const access = accessOn(callee.parent);
  const declaration = wrapped(access ?? callee.parent).parent;
  if (!ts.isVariableDeclaration(declaration)) return;
  const convert = (node: ts.Node, name: string | undefined): void => {
    const variable = scopes.variables.get(node);
    if (!variable || variable.reassigned) return;
    variable.kind = "import";
    variable.imported = { specifier, name, required: true };
  };
  if (ts.isIdentifier(declaration.name)) {
    if (!access || accessedName(access) !== undefined) convert(declaration, access && accessedName(access));
  } else if (ts.isObjectBindingPattern(declaration.name) && !access) {
    for (const element of declaration.name.elements) {
      const name = nameOf(element.propertyName ?? element.name);
      if (name !== undefined && !element.initializer && !element.dotDotDotToken) convert(element, name);
    }
  }
}

/** `objects` are the mentions of `exports` and `module.exports`. */
function bindExports(scopes: Scopes, objects: ts.Node[]): void {
  const variableFor = (name: string): Variable =>
    memo(scopes.top.variables, name, () => ({ ...newVariable(name, "export", scopes.top), exported: true }));
  const replacements = objects.filter(isWritten);
  const replacement = replacements.find(isAccess)?.parent;
  const stray = (node: ts.Node): boolean => !accessOn(node) && !isWritten(node) && !isHarmless(node);
  const computed = (node: ts.Node): boolean => !!accessOn(node) && accessedName(accessOn(node)!) === undefined;
  if (objects.some(stray) || objects.some(computed)) return;
  if (replacements.some((node) => !isTopLevelAssignment(node)) || replacements.filter(isAccess).length > 1) return;
  if (replacements.length > 0 && !replacement) return;

  const value = replacement && unwrap((replacement as ts.BinaryExpression).right);
  const listed = value && ts.isObjectLiteralExpression(value) && value.properties.every(isPlainProperty);
  if (listed)
    for (const property of value.properties)
      variableFor(commonJsName(nameOf(property.name)!)).declarations.push(property);
  else if (replacement) variableFor(WHOLE_EXPORT).declarations.push(replacement);

  for (const object of objects) {
    const access = accessOn(object);
    // Once `module.exports` is replaced, `exports` is another object.
    const stale = replacement && (!isAccess(object) || object.pos < replacement.pos) && replacements.length === 1;
    if (replacement && !listed) variableFor(WHOLE_EXPORT).uses.push(...(access ? [object] : []));
    const name = access ? accessedName(access) : definedName(object);
    if (name === undefined || (replacement && !listed && !(access && isWritten(access)))) continue;
    const variable = variableFor(commonJsName(name));
    if (stale || !access) variable.opaque = "an export that is set in more than one way";
    if (!access) continue;
    if (!replacement || listed) scopes.variables.set(access, variable);
    if (!isWritten(access)) variable.uses.push(access);
    else if (!isTopLevelAssignment(access)) variable.reassigned = true;
    else if (!assignsVoid(access.parent)) variable.declarations.push(access.parent);
  }
  for (const variable of scopes.top.variables.values()) {
    if (variable.kind === "export" && variable.declarations.length !== 1) variable.reassigned = true;
  }
  if (objects.length > 0) exposeToThis(scopes);
}

/** In an exported function that is called as a method, `this` is the exports. */
function exposeToThis(scopes: Scopes): void {
  for (const store of [...scopes.stores.values()].flat()) {
    const { root, names } = pathOf(store);
    const variable = root.kind === Kind.ThisKeyword ? scopes.top.variables.get(commonJsName(names[0])) : undefined;
    const container = variable && thisContainer(root);
    if (container && !(container.parent && ts.isClassLike(container.parent)))
      variable.opaque = "an export that is changed through `this`";
  }
}

function isPlainProperty(property: ts.ObjectLiteralElementLike): boolean {
  return !ts.isAccessor(property) && nameOf(property.name) !== undefined;
}

function isHarmless(object: ts.Node): boolean {
  const { parent } = object;
  return ts.isTypeOfExpression(parent) || definedName(object) !== undefined;
}

/** `name` in `Object.defineProperty(exports, "name", …)`. */
function definedName(object: ts.Node): string | undefined {
  const call = object.parent;
  if (!ts.isCallExpression(call) || call.expression.getText() !== "Object.defineProperty") return undefined;
  const key = call.arguments[1];
  return call.arguments[0] === object && key && ts.isStringLiteralLike(key) ? key.text : undefined;
}

function isTopLevelAssignment(target: ts.Node): boolean {
  if (!isPlainAssignment(target.parent)) return false;
  let node: ts.Node = target.parent;
  while (isPlainAssignment(node.parent) && node.parent.right === node) node = node.parent;
  const statement = ts.isVariableDeclaration(node.parent) ? node.parent.parent.parent : node.parent;
  return (
    (ts.isExpressionStatement(statement) || ts.isVariableStatement(statement)) && ts.isSourceFile(statement.parent)
  );
}

/** Compilers begin a module with `exports.a = exports.b = void 0`. */
function assignsVoid(node: ts.Node): boolean {
  while (isPlainAssignment(node)) node = node.right;
  return ts.isVoidExpression(node);
}
