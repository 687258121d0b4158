// Whether an object is ever changed, found by following each mention. What cannot be followed counts as a change.
import { ts } from "ts-morph";
import { CONVERTERS } from "../../ir/keys";
import { NUMBER_METHODS } from "../../ir/text-methods";
import { MAX_OBJECT_DEPTH } from "../base/tuning";
import { definitionOf } from "../modules/entities";
import type { SourceModule } from "../modules/source-module";
import { globalPath, TYPED_ARRAY } from "../scopes/globals";
import { initialiserOf } from "../scopes/initialisers";
import type { Variable } from "../scopes/scopes";
import { accessedName, isAccess, isCalled, isWritten } from "../syntax/accesses";
import * as syntax from "../syntax/nodes";
import { type FunctionNode, Kind } from "../syntax/nodes";
import { isAssignment, isPlainAssignment, LOGICAL_OPERATORS } from "../syntax/operators";
import { depthOf, depthOfVariable } from "./depth";
import { doubtAboutInstanceOf } from "./instance-tests";

export type Contents = "fixed" | "exported" | "changed";
type Invocation = ts.CallExpression | ts.NewExpression;

export function contentsOf(module: SourceModule, variable: Variable): Contents {
  const depth = depthOfVariable(module, variable);
  const value = initialiserOf(variable);
  if (depth === 0 || (depth === 1 && value && isFrozen(module, value))) return "fixed";
  const search = new WriteSearch();
  // The names of one pattern may hold parts of one object.
  const root = variable.declarations[0] && syntax.rootDeclaration(variable.declarations[0]);
  const shared = root && root !== variable.declarations[0];
  const whole = shared ? (root as ts.VariableDeclaration).initializer : value;
  if (whole && changesItself(module, whole, depth)) return "changed";
  const changed = shared
    ? search.declared(module, (root as ts.VariableDeclaration).name, depth + 1)
    : search.variable(module, variable, depth);
  return changed ? "changed" : search.exported ? "exported" : "fixed";
}

/** The same for an object with `depth` levels that these expressions give. */
export function contentsAt(module: SourceModule, uses: ts.Node[], depth: number): Contents {
  const search = new WriteSearch();
  return uses.some((use) => search.changes(module, use, depth)) ? "changed" : search.exported ? "exported" : "fixed";
}

const MAY_HAVE_CONVERTER = new RegExp([...CONVERTERS, String.raw`\]\s*[(:]`].join("|"));

/** Whether an object that is written out in `value` may be changed by a method that JavaScript calls by itself. */
export function changesItself(module: SourceModule, value: ts.Node, depth: number): boolean {
  if (depth === 0 || !MAY_HAVE_CONVERTER.test(module.file.text.slice(value.pos, value.end))) return false;
  return syntax.contains(
    value,
    (node) => ts.isObjectLiteralExpression(node) && new WriteSearch().converters(module, node, depth),
  );
}

function isFrozen(module: SourceModule, value: ts.Node): boolean {
  const call = syntax.unwrap(value);
  return ts.isCallExpression(call) && globalPath(module.scopes, call.expression) === "Object.freeze";
}

const INSPECTORS = /^(?:(?:Math|Number|console)\.\w+|Array\.isArray|Object\.(?:keys|hasOwn)|JSON\.stringify|String)$/;
const COPIERS = /^(?:Array\.from|Object\.(?:values|entries)|structuredClone)$/;
const INSPECTING_METHODS = /^(?:indexOf|lastIndexOf|includes|join|toString|keys|hasOwnProperty)$/;
const COPYING_METHODS = /^(?:slice|concat|at|flat|values|entries|toReversed|toSpliced|with)$/;
const VISITING_METHODS =
  /^(?:forEach|map|flatMap|filter|some|every|find(?:Last)?(?:Index)?|reduce(?:Right)?|toSorted)$/;

const LOOKS_ONLY = new Set([
  Kind.ExpressionStatement,
  Kind.IfStatement,
  Kind.WhileStatement,
  Kind.DoStatement,
  Kind.ForStatement,
  Kind.ForInStatement,
  Kind.SwitchStatement,
  Kind.CaseClause,
  Kind.PrefixUnaryExpression,
  Kind.TypeOfExpression,
  Kind.VoidExpression,
  Kind.ComputedPropertyName,
]);

/** Each method tells whether the object may be changed by that route. `depth` counts the levels that belong to it. */
class WriteSearch {
  exported = false;
  private readonly followed = new Map<Variable | ts.Node, number>();
  /** What these return is only written out. */
  private readonly replacers = new Set<ts.Node | undefined>();

  /** Whether `key` has yet to be followed to this depth. Past the limit it is followed to every depth. */
  private isNew(key: Variable | ts.Node, depth: number): boolean {
    if (depth <= (this.followed.get(key) ?? 0)) return false;
    this.followed.set(key, depth > MAX_OBJECT_DEPTH ? Infinity : depth);
    return true;
  }

  variable(module: SourceModule, variable: Variable | undefined, depth: number): boolean {
    if (!variable || variable.opaque || variable.kind === "outside") return true;
    if (!this.isNew(variable, depth)) return false;
    // A member of a namespace is also reached as a property.
    if (variable.exported && variable.scope !== module.scopes.top) return true;
    this.exported ||= variable.exported;
    const levels = this.followed.get(variable)!;
    return variable.uses.some((use) => !isWritten(use) && this.changes(module, use, levels));
  }

  declared(module: SourceModule, name: ts.BindingName, depth: number): boolean {
    return syntax.namesDeclaredBy(name).some(({ parent }) => {
      if (ts.isBindingElement(parent) && isBackDoor(syntax.nameOf(parent.propertyName ?? parent.name))) return true;
      const rest = ts.isBindingElement(parent) && parent.dotDotDotToken && depth > 1;
      const levels = ts.isIdentifier(name) || rest ? depth : depth - 1;
      return levels > 0 && this.variable(module, module.scopes.variables.get(parent), levels);
    });
  }

  changes(module: SourceModule, expression: ts.Node, depth: number): boolean {
    if (depth <= 0) return false;
    const node = syntax.wrapped(expression);
    const { parent } = node;
    if (LOOKS_ONLY.has(parent.kind)) return false;
    if (this.replacers.has(ts.isReturnStatement(parent) ? ts.findAncestor(parent, syntax.isFunction) : parent))
      return false;
    if (isAccess(parent)) return parent.expression === node && this.access(module, parent, depth);
    if (ts.isBinaryExpression(parent)) return this.operand(module, parent, node, depth);
    if (ts.isConditionalExpression(parent)) return parent.condition !== node && this.changes(module, parent, depth);
    if (ts.isTemplateSpan(parent)) return ts.isTaggedTemplateExpression(parent.parent.parent);
    // A parameter property is a field too.
    if (ts.isParameter(parent) && parent.modifiers) return true;
    if (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent)) {
      return this.declared(module, parent.name, depth);
    }
    if (ts.isForOfStatement(parent)) {
      const list = parent.initializer;
      if (!ts.isVariableDeclarationList(list)) return depth > 1;
      return list.declarations.some(({ name }) => this.declared(module, name, depth - 1));
    }
    if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) {
      return depth > 1 && (ts.isCallOrNewExpression(parent.parent) || this.holder(module, parent.parent, depth));
    }
    if (ts.isArrayLiteralExpression(parent)) return this.changes(module, parent, depth + 1);
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
      return isWritten(parent.parent) || this.holder(module, parent.parent, depth + 1);
    }
    if (ts.isCallOrNewExpression(parent))
      return parent.expression !== node && this.argument(module, parent, node, depth);
    if (!ts.isExportSpecifier(parent) && !ts.isExportAssignment(parent)) return true;
    this.exported = true;
    return false;
  }

  private operand(module: SourceModule, binary: ts.BinaryExpression, node: ts.Node, depth: number): boolean {
    const { kind } = binary.operatorToken;
    if (LOGICAL_OPERATORS.has(kind) || kind === Kind.CommaToken) return this.changes(module, binary, depth);
    if (kind === Kind.InstanceOfKeyword) return binary.left === node && !!doubtAboutInstanceOf(module, binary.right);
    if (!isAssignment(binary) || binary.left === node) return false;
    if (!isPlainAssignment(binary)) return kind >= Kind.BarBarEqualsToken && kind <= Kind.QuestionQuestionEqualsToken;
    if (globalPath(module.scopes, binary.left) !== "module.exports") {
      return (
        this.variable(module, module.scopes.variables.get(syntax.unwrap(binary.left)), depth) ||
        this.changes(module, binary, depth)
      );
    }
    const exports = [...module.scopes.top.variables.values()].filter(({ kind }) => kind === "export");
    return exports.length === 0 || exports.some((variable) => this.variable(module, variable, depth));
  }

  private access(module: SourceModule, access: ts.AccessExpression, depth: number): boolean {
    if (isWritten(access) || ts.isTaggedTemplateExpression(access.parent)) return true;
    const name = accessedName(access);
    if (isBackDoor(name)) return true;
    if (this.getter(module, access, depth)) return true;
    if (!isCalled(access)) return name !== "length" && this.changes(module, access, depth - 1);
    const call = syntax.wrapped(access).parent as ts.CallExpression;
    const holder = definitionOf(module, access.expression);
    const literal = isFrozen(holder.module, holder.node)
      ? (holder.node as ts.CallExpression).arguments[0]
      : holder.node;
    if (literal && ts.isObjectLiteralExpression(literal)) {
      const method = literal.properties.findLast(
        (property) => ts.isSpreadAssignment(property) || syntax.nameOf(property.name) === name,
      );
      if (method) return this.receiver(holder.module, method, depth);
    }
    if (name === undefined || isInstance(holder.module, holder.node)) return true;
    // A replacer is handed the numbers too.
    if (INSPECTING_METHODS.test(name) || (this.replacers.size > 0 && NUMBER_METHODS.has(name))) return false;
    if (name === "subarray") return this.changes(module, call, depth);
    if (!COPYING_METHODS.test(name) && !VISITING_METHODS.test(name)) return true;
    if (VISITING_METHODS.test(name) && this.callback(module, call, name.startsWith("reduce") ? 3 : 2, depth))
      return true;
    return depth > 1 && name !== "map" && this.changes(module, call, name === "entries" ? depth + 1 : depth);
  }

  /** Reading a member of an instance may run a getter. */
  private getter(module: SourceModule, access: ts.AccessExpression, depth: number): boolean {
    if (depth <= 1) return false;
    const holder = definitionOf(module, access.expression);
    const made = ts.isNewExpression(holder.node) ? definitionOf(holder.module, holder.node.expression) : holder;
    const name = accessedName(access);
    const mayRun = (getter: FunctionNode): boolean => name === undefined || name === syntax.nameOf(getter.name);
    return [...new Set([module, made.module])].some((home) =>
      home.derive(gettersOf).some((getter) => mayRun(getter) && this.mentionsOfThis(home, getter, depth)),
    );
  }

  /** A literal that the object is put in. */
  private holder(module: SourceModule, literal: ts.Node, depth: number): boolean {
    return this.unseenCalls(module, literal, depth) || this.changes(module, literal, depth);
  }

  /** What a literal has, or takes from another, that may run where the search sees no call of it. */
  private unseenCalls(home: SourceModule, value: ts.Node, depth: number): boolean {
    const { module, node } = definitionOf(home, value);
    if (!ts.isObjectLiteralExpression(node)) {
      // What cannot be traced may have any converter in the file. A spread does not copy those of a class.
      const isTaken = ({ parent }: ts.Node): boolean => !ts.isSpreadAssignment(value.parent) || !ts.isClassLike(parent);
      const converters = ts.isArrayLiteralExpression(node) ? [] : module.derive(convertersOf).filter(isTaken);
      return converters.some((converter) => this.mentionsOfThis(module, converter, depth));
    }
    if (!this.isNew(node, depth)) return false;
    const mayChange = (property: ts.ObjectLiteralElementLike): boolean => {
      if (ts.isSpreadAssignment(property)) return this.unseenCalls(module, property.expression, depth);
      if (ts.isGetAccessor(property)) return this.mentionsOfThis(module, property, depth);
      const name = syntax.nameOf(property.name) ?? "";
      if (name === "__proto__") return this.unseenCalls(module, syntax.valueOfProperty(property), depth);
      const isTakenForBuiltIn =
        NUMBER_METHODS.has(name) ||
        [INSPECTING_METHODS, COPYING_METHODS, VISITING_METHODS].some((names) => names.test(name));
      const method = isTakenForBuiltIn ? definitionOf(module, syntax.valueOfProperty(property)) : undefined;
      return !!method && syntax.isFunction(method.node) && this.mentionsOfThis(method.module, method.node, depth);
    };
    return this.converters(module, node, depth) || node.properties.some(mayChange);
  }

  /** The methods of this literal that JavaScript calls by itself. */
  converters(module: SourceModule, literal: ts.ObjectLiteralExpression, depth: number): boolean {
    return literal.properties.some((property) => {
      if (!property.name) return false;
      const name = syntax.nameOf(property.name);
      const isImplicit =
        name === undefined
          ? syntax.isFunction(definitionOf(module, syntax.valueOfProperty(property)).node)
          : CONVERTERS.includes(name);
      return isImplicit && this.receiver(module, property, depth);
    });
  }

  /** The object is `this` in a method of its own. */
  private receiver(home: SourceModule, property: ts.ObjectLiteralElementLike, depth: number): boolean {
    const { module, node } = definitionOf(home, syntax.valueOfProperty(property));
    if (!syntax.isFunction(node) || ts.isAccessor(node)) return !INSPECTORS.test(globalPath(module.scopes, node) ?? "");
    return this.mentionsOfThis(module, node, depth);
  }

  private mentionsOfThis(module: SourceModule, node: FunctionNode, depth: number): boolean {
    if (!this.isNew(node, depth)) return false;
    const mentions = syntax.findAll(node, ({ kind }) => kind === Kind.ThisKeyword || kind === Kind.SuperKeyword);
    return mentions.some((mention) => syntax.thisContainer(mention) === node && this.changes(module, mention, depth));
  }

  /** The callback of an array method gets the elements, then the array itself at position `whole`. */
  private callback(caller: SourceModule, call: ts.CallExpression, whole: number, depth: number): boolean {
    if (call.arguments.length === 0) return false;
    const { module, node } = definitionOf(caller, call.arguments[0]);
    if (!syntax.isFunction(node)) return !INSPECTORS.test(globalPath(module.scopes, node) ?? "");
    const index = whole - 1;
    return [0, 1, 2, 3].some((position) => {
      const levels = position === whole ? depth : position === index && call.arguments.length > 1 ? 0 : depth - 1;
      return position <= whole && levels > 0 && this.parameter(module, node, position, levels);
    });
  }

  private argument(caller: SourceModule, call: Invocation, node: ts.Node, depth: number): boolean {
    const { module, node: callee } = definitionOf(caller, call.expression);
    const builtIn = globalPath(module.scopes, callee) ?? "";
    const args: readonly ts.Node[] = call.arguments ?? [];
    if (builtIn === "JSON.stringify" && args[1]) return this.replacer(caller, syntax.unwrap(args[1]), depth);
    if (INSPECTORS.test(builtIn) || (TYPED_ARRAY.test(builtIn.replace(/\.from$/, "")) && depth === 1)) return false;
    if (builtIn === "Object.freeze") return this.changes(caller, call, depth);
    if (COPIERS.test(builtIn)) return depth > 1 && (args.length > 1 || this.changes(caller, call, depth + 1));
    if (!syntax.isFunction(callee) || args.some(ts.isSpreadElement)) return true;
    return this.parameter(module, callee, args.indexOf(node), depth);
  }

  /** It gets each part as its second argument, and that part's holder as `this`. */
  private replacer(module: SourceModule, node: ts.Node, depth: number): boolean {
    // One with a name could be called from elsewhere too.
    if (!ts.isArrowFunction(node) && !(ts.isFunctionExpression(node) && !node.name)) return !isNoReplacer(node);
    this.replacers.add(node);
    return this.parameter(module, node, 1, depth) || (!ts.isArrowFunction(node) && usesThis(node));
  }

  private parameter(module: SourceModule, fn: FunctionNode, position: number, depth: number): boolean {
    const parameters = syntax.parametersOf(fn);
    const usesArguments = module.scopes.globals.get("arguments")?.some((node) => syntax.thisContainer(node) === fn);
    if (!fn.body || usesArguments || parameters.some(({ dotDotDotToken }) => dotDotDotToken)) return true;
    return position < parameters.length && this.declared(module, parameters[position].name, depth);
  }
}

/** What such a member holds can change the object itself. */
function isBackDoor(name: string | undefined): boolean {
  return name === "buffer" || name === "__proto__";
}

/** An instance of a class, whose `slice` or `map` need not be the array method of that name. */
function isInstance(module: SourceModule, value: ts.Node): boolean {
  return (
    ts.isNewExpression(value) && depthOf(module, value) > 1 && globalPath(module.scopes, value.expression) !== "Array"
  );
}

function usesThis(fn: FunctionNode): boolean {
  return syntax.findAll(fn, ({ kind }) => kind === Kind.ThisKeyword).length > 0;
}

function isNoReplacer(node: ts.Node): boolean {
  return node.kind === Kind.NullKeyword || ts.isArrayLiteralExpression(node) || node.getText() === "undefined";
}

function convertersOf({ scopes }: SourceModule): FunctionNode[] {
  return scopes.functions.filter((fn) => {
    const { name } = ts.isPropertyAssignment(fn.parent) ? fn.parent : fn;
    return !!name && (CONVERTERS.includes(syntax.nameOf(name) ?? "") || name.getText().includes("toPrimitive"));
  });
}

function gettersOf({ scopes }: SourceModule): ts.GetAccessorDeclaration[] {
  return scopes.functions.filter(ts.isGetAccessor);
}
