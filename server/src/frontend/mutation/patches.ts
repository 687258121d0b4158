// The built-ins that a module, or one that is loaded with it, replaces.
import { ts } from "ts-morph";
import { NUMBER_METHODS, STRING_METHODS } from "../../ir/text-methods";
import { definitionOf } from "../modules/entities";
import type { SourceModule } from "../modules/source-module";
import { requiredSpecifier } from "../scopes/commonjs";
import { GLOBAL_OBJECTS, globalStores, TYPED_ARRAY } from "../scopes/globals";
import { accessedName, accessOn, isWritten, pathOf } from "../syntax/accesses";
import { isFunction, Kind, nameOf, parametersOf, wrapped } from "../syntax/nodes";
import { isAssignment } from "../syntax/operators";
import { instanceHooksIn } from "./instance-hooks";
import { strayWrites } from "./prototypes";

/**
 * - `Math` (replaced whole), `Math.sqrt`, `Math.*` (under a computed name);
 * - on a built-in prototype: `.map`, `.[]` (an element), `.*`;
 * - `.name()`: a method on a prototype whose class is not known;
 * - `INSTANCE_HOOK` and `OBJECT_HOOK`.
 */
export type Patches = ReadonlySet<string>;

const STANDARD: Record<string, object> = {
  ...{ Math, Number, Array, Object, Function, Map, Set, Date, ArrayBuffer },
  ...{ String, BigInt, parseFloat, parseInt },
};
const MUTATORS = /^(?:Object\.(?:assign|definePropert(?:y|ies)|setPrototypeOf)|Reflect\.(?:set\w*|de\w+Property))$/;

const BUILT_IN = String.raw`\b(?:Number|String|BigInt|parseFloat|parseInt|Object|Function|Map|Set|Date|ArrayBuffer|(?:(?:Float|Int|Uint)\d+(?:Clamped)?)?Array)\b`;
const MAY_PATCH = new RegExp(
  [
    // `Math`, other than to call a function or read a constant.
    String.raw`\bMath\b(?!\.(?:\w+\(|[A-Z]))`,
    // A prototype, which may also be that of an imported class, other than to borrow a method.
    String.raw`\.prototype\b(?!\.\w+\.(?:call|apply)\()`,
    // `Number.isFinite = …`, perhaps through a cast.
    String.raw`${BUILT_IN}(?: as [^()\n]{1,80})?\)?(?:\.\w+|\[[^\]\n]{1,80}\]){1,3}\s*=[^=]`,
    // `globalThis.Number = …`, `const N = Number;` and `Object.assign(Number, …)`.
    String.raw`[."']${BUILT_IN}(?:["']\])?\s*=[^=]|=\s*${BUILT_IN}(?:[;,\r\n]| as )|\(\s*${BUILT_IN}\s*,`,
    "hasInstance",
  ].join("|"),
);

/** Picks out, without parsing them, the files that are worth a look. */
export function mayPatch(text: string): boolean {
  return MAY_PATCH.test(text);
}

/** A file that is imported only for its effect is looked into whatever its text. */
export function patchesInSight(module: SourceModule): Patches {
  const sources = withImportsForEffect([module, ...module.possiblePatchers()]);
  return new Set(sources.flatMap((source) => [...source.derive(ownPatches)]));
}

/** These, and all that they import for its effect, at any depth. */
export function withImportsForEffect(modules: SourceModule[]): SourceModule[] {
  const reached = new Set(modules);
  for (const importer of reached) {
    for (const specifier of importer.derive(importsForEffect)) {
      const imported = importer.import(specifier);
      if (imported) reached.add(imported);
    }
  }
  return [...reached];
}

export function importsForEffect({ file, scopes }: SourceModule): string[] {
  const imports = file.statements
    .filter(ts.isImportDeclaration)
    .flatMap(({ moduleSpecifier, importClause }) =>
      ts.isStringLiteralLike(moduleSpecifier) && (!importClause || /^\{\s*\}$/.test(importClause.getText()))
        ? [moduleSpecifier.text]
        : [],
    );
  const requires = (scopes.globals.get("require") ?? []).flatMap((callee) => {
    const specifier = requiredSpecifier(callee);
    return specifier !== undefined && ts.isExpressionStatement(callee.parent.parent) ? [specifier] : [];
  });
  return [...imports, ...requires];
}

function ownPatches(module: SourceModule): Set<string> {
  const { globals, stores, top } = module.scopes;
  const patches = new Set<string>();
  const followed = new Set<ts.Node>();

  const record = (path: string[]): void => {
    const [root, name, inherited] = path;
    if (name === "prototype" && /^\d/.test(inherited ?? "")) patches.add(".[]");
    else if (name === "prototype" && inherited !== undefined) {
      const isBuiltIn = [Array, Uint8Array, Function, Map, Set, Date].some(({ prototype }) => inherited in prototype);
      const isOfText = NUMBER_METHODS.has(inherited) || STRING_METHODS.has(inherited);
      if (isBuiltIn || isOfText || inherited === "*" || root === "Object") patches.add(`.${inherited}`);
    } else if (path.length === 1) {
      for (const replaced of root === "*" ? Object.keys(STANDARD) : [root]) patches.add(replaced);
    } else if (path.length === 2 && (name === "*" || name === "f16round" || name in (STANDARD[root] ?? Uint8Array))) {
      patches.add(path.join("."));
    }
  };

  const trace = (node: ts.Node, path: string[]): void => {
    if (followed.has(node) || (path.length > 0 && path[0] !== "*" && !isStandard(path[0]))) return;
    followed.add(node);
    if (isWritten(node)) return isPolyfill(node, path) || path.length === 0 ? undefined : record(path);
    if (path.length > 2 || (path.length === 2 && path[1] !== "prototype")) return;
    const access = accessOn(node);
    if (access) return trace(access, [...path, accessedName(access) ?? "*"]);
    const { parent } = wrapped(node);
    if (ts.isVariableDeclaration(parent)) return alias(parent, path);
    if (ts.isCallExpression(parent) && parent.expression !== wrapped(node))
      return handOver(parent, wrapped(node), path);
    // From here it cannot be followed, so any store in the file may be to it.
    const isTested =
      ts.isTypeOfExpression(parent) ||
      ts.isPrefixUnaryExpression(parent) ||
      (ts.isBinaryExpression(parent) && parent.operatorToken.kind === Kind.InKeyword);
    if (path[0] === "Math" && !isTested) for (const name of stores.keys()) record([...path, name]);
  };

  const alias = (declaration: ts.VariableDeclaration | ts.ParameterDeclaration, path: string[]): void => {
    if (ts.isObjectBindingPattern(declaration.name)) {
      for (const element of declaration.name.elements) {
        const inner = [...path, nameOf(element.propertyName ?? element.name) ?? "*"];
        for (const use of module.scopes.variables.get(element)?.uses ?? []) if (!isWritten(use)) trace(use, inner);
      }
    }
    for (const use of module.scopes.variables.get(declaration)?.uses ?? []) if (!isWritten(use)) trace(use, path);
  };

  const handOver = (call: ts.CallExpression, argument: ts.Node, path: string[]): void => {
    const position = call.arguments.indexOf(argument as ts.Expression);
    const callee = definitionOf(module, call.expression);
    if (isFunction(callee.node) && callee.module === module) {
      const parameter = parametersOf(callee.node)[position];
      return parameter && alias(parameter, path);
    }
    const key = call.arguments[1];
    const mutates = position === 0 && MUTATORS.test(call.expression.getText());
    const inspects = /^(Object|Reflect|console)\./.test(call.expression.getText()) && !mutates;
    if (inspects || (!mutates && path[0] !== "Math" && path[1] !== "prototype")) return;
    if (position === 0 && key && ts.isStringLiteralLike(key)) return record([...path, key.text]);
    const names =
      key && ts.isObjectLiteralExpression(key) && call.arguments.length === 2 ? key.properties : [{ name: undefined }];
    for (const { name } of names) record([...path, nameOf(name) ?? "*"]);
  };

  for (const [name, mentions] of globals) {
    for (const node of mentions) trace(node, GLOBAL_OBJECTS.has(name) ? [] : [name]);
  }
  for (const { name, kind } of top.variables.values()) if (kind === "outside" && isStandard(name)) patches.add(name);
  for (const [name, accesses] of stores) if (accesses.some(writesToSomePrototype)) record(["Array", "prototype", name]);
  for (const name of globalStores(module.file, module.scopes)) if (isStandard(name)) patches.add(name);
  // The class may be an imported one, whose own file knows nothing of this.
  for (const { name } of module.derive(strayWrites)) if (name !== undefined) patches.add(`.${name}()`);
  for (const hook of instanceHooksIn(module)) patches.add(hook);
  return patches;
}

function isStandard(name: string): boolean {
  return Object.hasOwn(STANDARD, name) || TYPED_ARRAY.test(name);
}

function writesToSomePrototype(access: ts.AccessExpression): boolean {
  const { root, names } = pathOf(access.expression);
  return (
    names.includes("__proto__") || (ts.isCallExpression(root) && root.expression.getText().endsWith(".getPrototypeOf"))
  );
}

/** A write that happens only where the built-in is missing: `if (!Math.hypot) Math.hypot = …`. */
function isPolyfill(target: ts.Node, path: string[]): boolean {
  const assignment = wrapped(target).parent;
  // Engines in use still lack `f16round`, so its polyfill does run.
  if (!isAssignment(assignment) || path.includes("*") || path.includes("f16round")) return false;
  const same = (node: ts.Node): boolean => node.getText() === target.getText();
  const { operatorToken, right, parent: statement } = assignment;
  if (operatorToken.kind === Kind.BarBarEqualsToken || operatorToken.kind === Kind.QuestionQuestionEqualsToken)
    return true;
  if (ts.isBinaryExpression(right) && same(right.left)) {
    return [Kind.BarBarToken, Kind.QuestionQuestionToken].includes(right.operatorToken.kind);
  }
  const branch = ts.isBlock(statement.parent) ? statement.parent : statement;
  const guard = branch.parent;
  if (!guard || !ts.isIfStatement(guard) || guard.thenStatement !== branch) return false;
  const test = guard.expression;
  if (ts.isPrefixUnaryExpression(test)) return test.operator === Kind.ExclamationToken && same(test.operand);
  if (!ts.isBinaryExpression(test) || !same(ts.isTypeOfExpression(test.left) ? test.left.expression : test.left))
    return false;
  return /^(===?\s*(undefined|null|["']undefined["'])|!==?\s*["']function["'])$/.test(
    `${test.operatorToken.getText()} ${test.right.getText()}`,
  );
}
