// Classes, and constructor functions with methods on their `prototype`.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import { CONVERTERS } from "../../ir/keys";
import { noteMemberRead } from "../../ir/members-read";
import type { ClassIR, Declared, FunctionIR, Member, SymbolMember } from "../../ir/program";
import { groupBy, memo, once, withLazy } from "../../text/memo";
import { assign, key, literal, sequence, unknownFunction, unsupported } from "../emit/build";
import { Context } from "../emit/context";
import { readOnly, stateOf } from "../load/state";
import {
  ancestorsOf,
  constructorVariable,
  declaresInstanceHook,
  declaresMember,
  extendsCollection,
  isUnusualArray,
  memberKey,
  mentionsOf,
} from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { isHandedOver } from "../mutation/escapes";
import { isWrapper } from "../mutation/loading";
import { INSTANCE_HOOK } from "../mutation/instance-hooks";
import { patchesInSight } from "../mutation/patches";
import { inheritedButOverridden, isOverridden } from "../mutation/overrides";
import { mayGetPrototypeByAlias, prototypeOf } from "../mutation/prototypes";
import { scopeAround } from "../scopes/scopes";
import { accessOn, isWritten, pathOf } from "../syntax/accesses";
import { implementationOf, namingOf } from "../syntax/names";
import * as syntax from "../syntax/nodes";
import { type ClassNode, type FunctionNode, Kind } from "../syntax/nodes";
import { isAssignment, isUpdate } from "../syntax/operators";
import { lowerExpression } from "./expressions";
import { havocReachedBy } from "./havoc";
import { isSelf, mayInitialisersWrite, parameterPropertiesOf } from "./parameter-properties";
import { publicNamesOf } from "./public-names";
import { mayGainStatics, staticBinding, valueOfMember } from "./statics";

export function makeClass(module: SourceModule, node: ClassNode): ClassIR {
  const name = namingOf(node)?.name ?? "<anonymous>";
  const hasFields = ts.isClassLike(node) && instanceFields(node).length > 0;
  const asLoaded = once(() => stateOf(module)?.class(ts.isClassLike(node) ? ir : module.functionOf(node)));
  const whole = once(() => (isFilledByCode(module, node) ? asLoaded() : undefined));
  const memberOf = (key: string): Member | undefined => {
    const own = makeMember(module, node, key);
    if (!whole() || own?.isDefault || own?.isAbstract) return own;
    const found = whole()!.member(key);
    return found && { ...found, overridden: isOverridden(module, node, key) && ts.isClassLike(node) };
  };
  const guarded = (key: string): Member | undefined => {
    const member = memberOf(key);
    if (!member || !module.derive(prototypeOf, node).isFrozen) return member;
    return member.method || member.value || member.isDefault ? readOnly(member, key, module.span(node)) : member;
  };
  const lookUp = <Found>(find: (key: string) => Found): ((key: string) => Found) => {
    const known = new Map<string, Found>();
    return (key) => {
      noteMemberRead(key);
      return memo(known, key, () => find(key));
    };
  };
  const made = {
    name,
    span: module.span(node),
    construct: constructorOf(module, node, name),
    initialiseFields: hasFields ? () => module.functionOf(node) : undefined,
    member: lookUp(guarded),
    isInheritedButOverridden: (key: string) => module.derive(inheritedButOverridden, node).has(key),
    staticMember: lookUp(
      (key) =>
        staticBinding(module, node, key) ?? (mayGainStatics(module, node) ? asLoaded()?.staticMember(key) : undefined),
    ),
    publicNames: once(() => {
      const own = publicNamesOf(module, node);
      const gained = mayGainStatics(module, node) ? asLoaded()?.publicNames().statics : undefined;
      return {
        members: [...new Set([...own.members, ...(whole()?.publicNames().members ?? [])])],
        statics: [...new Set([...own.statics, ...(gained ?? [])])],
      };
    }),
    symbolMembers: once(() => symbolMembersOf(module, node)),
    redefinesInstanceOf: once(
      () =>
        declaresInstanceHook(module, node) ||
        module.derive(patchesInSight).has(INSTANCE_HOOK) ||
        (module.derive(setsPrototypes) && mayGainStatics(module, node) && !!asLoaded()?.redefinesInstanceOf()),
    ),
    declared: ts.isClassLike(node) ? once(() => declaredBy(module, node)) : undefined,
  };
  const ir: ClassIR = withLazy(made, {
    parent: () => (!ts.isClassLike(node) && whole() ? whole()!.parent : lowerParent(module, node)),
  });
  return ir;
}

function symbolMembersOf(module: SourceModule, node: ClassNode): SymbolMember[] | undefined {
  const { members, hasUnknownWrite } = module.derive(prototypeOf, node);
  const patches = module.derive(patchesInSight);
  const isPatched = [...CONVERTERS, "join", "toISOString", "*"].some(
    (name) => patches.has(`.${name}`) || patches.has(`.${name}()`),
  );
  if (isPatched || hasUnknownWrite || members.has("__proto__")) return undefined;
  return (ts.isClassLike(node) ? node.members : []).flatMap((member) => {
    if (!member.name || syntax.isStatic(member) || syntax.nameOf(member.name) !== undefined) return [];
    const isPlain = ts.isMethodDeclaration(member) && !isDecorated(member);
    return [{ key: symbolKey(member.name), method: isPlain ? () => module.functionOf(member) : undefined }];
  });
}

/** As in `[Symbol.iterator]`. */
function symbolKey(name: ts.PropertyName): string {
  return name.getText().replace(/\s/g, "");
}

function setsPrototypes({ file }: SourceModule): boolean {
  return /setPrototypeOf|__proto__/.test(file.text);
}

/** Whether only running the top level tells what its prototype holds. */
export function isFilledByCode(module: SourceModule, node: ClassNode): boolean {
  const { hasUnknownWrite, members, defaults } = module.derive(prototypeOf, node);
  const isUnsure = [...members].some(
    ([name, definition]) => ts.isClassLike(node) || !(definition || defaults.has(name)),
  );
  return isWrapper(scopeAround(module.scopes, node).owner) && (hasUnknownWrite || isUnsure || mayInherit(module, node));
}

function mayInherit(module: SourceModule, node: ClassNode): boolean {
  return (
    !ts.isClassLike(node) &&
    mentionsOf(module, node).some((use) => isHandedOver(use) && ts.isCallExpression(use.parent))
  );
}

function declaredBy(module: SourceModule, node: ts.ClassLikeDeclaration): Declared {
  const context = new Context(module, scopeAround(module.scopes, node).owner);
  const [members, statics] = [new Map<string, Member>(), new Map<string, Expression>()];
  const [staticMethods, staticAccessors] = [new Set<string>(), new Map<string, Member>()];
  for (const member of node.members) {
    const name = memberKey(module, member.name);
    if (name === undefined) {
      if (ts.isMethodDeclaration(member) && !syntax.isStatic(member) && member.body && !hasComputedName(member))
        members.set(symbolKey(member.name), {
          method: () => module.functionOf(member),
          overridden: false,
        });
      continue;
    }
    const value = valueOfMember(member);
    if (syntax.isStatic(member) && ts.isMethodDeclaration(member)) staticMethods.add(name);
    if (!syntax.isStatic(member)) {
      const declared = declaredMember(module, node, name, false);
      if (declared && !declared.isAbstract) members.set(name, declared);
    } else if (ts.isAccessor(member))
      staticAccessors.set(name, {
        ...staticAccessors.get(name),
        overridden: false,
        [ts.isGetAccessor(member) ? "getter" : "setter"]: () => module.functionOf(member),
      });
    else if (!syntax.hasModifier(member, Kind.DeclareKeyword))
      statics.set(name, value ? lowerExpression(context, value) : literal(context.span(member), undefined));
  }
  const variable = module.scopes.variables.get(node);
  return {
    binding: variable && module.bindingOf(variable),
    members,
    statics,
    staticMethods,
    staticAccessors,
    hasInstanceHook: declaresInstanceHook(module, node),
    isComplete: isPlainClass(node),
  };
}

function isPlainClass(node: ts.ClassLikeDeclaration): boolean {
  const isPlain = (member: ts.ClassElement): boolean =>
    !ts.isClassStaticBlockDeclaration(member) && !isDecorated(member) && !hasComputedName(member);
  return !syntax.isAmbient(node) && !isDecorated(node) && node.members.every(isPlain);
}

function hasComputedName({ name }: ts.ClassElement): boolean {
  return name !== undefined && syntax.nameOf(name) === undefined && !/^\[\s*Symbol\./.test(name.getText());
}

function constructorOf(module: SourceModule, node: ClassNode, name: string): ClassIR["construct"] {
  if (!ts.isClassLike(node)) return () => module.functionOf(node);
  const mayGainAnything = (): boolean =>
    extendsCollection(module, node) && module.derive(prototypeOf, node).hasUnknownWrite;
  const hidden =
    (syntax.isAmbient(node) && "a class that is defined out of sight") ||
    (isDecorated(node) && "a decorated class") ||
    (dependsOnTarget(module, node) && "a class whose parameter properties depend on the compiler's options") ||
    ((isUnusualArray(module, node) || mayGainAnything()) &&
      "a collection with an iterator, a `length` or elements of its own");
  if (hidden) return once(() => unknownFunction(module.span(node), name, hidden));
  const constructor = node.members.find(ts.isConstructorDeclaration);
  return constructor && (() => module.functionOf(implementationOf(constructor)));
}

function lowerParent(module: SourceModule, node: ClassNode): Expression | undefined {
  const heritage = ts.isClassLike(node) ? syntax.parentClassOf(node) : module.derive(prototypeOf, node).parent;
  if (!heritage) {
    return mayInherit(module, node)
      ? unsupported(module.span(node), "a parent class that a helper may have set")
      : undefined;
  }
  // The analyses evaluate this when they need it, which is later than the program does.
  const { root } = pathOf(heritage);
  if (!ts.isIdentifier(root) || module.scopes.variables.get(root)?.reassigned)
    return unsupported(module.span(heritage), "a parent class that is chosen as the program runs");
  return lowerExpression(new Context(module, scopeAround(module.scopes, node).owner), heritage);
}

export function isDecorated(node: ts.Node): boolean {
  return syntax.hasModifier(node, Kind.Decorator);
}

function makeMember(module: SourceModule, node: ClassNode, name: string): Member | undefined {
  const unknown = (what: string): Member => {
    const accessor = once(() => unknownFunction(module.span(node), name, what));
    return { getter: accessor, setter: accessor, overridden: true };
  };
  const prototype = module.derive(prototypeOf, node);
  if (
    prototype.defaults.has(name) &&
    !prototype.hasUnknownWrite &&
    !(ts.isClassLike(node) && declaresMember(node, name))
  )
    return { ...unknown(`\`${name}\`, a default on the prototype`), isDefault: true };
  const overridden = isOverridden(module, node, name);
  const added = prototype.members.get(name);
  if (!ts.isClassLike(node)) {
    if (!prototype.members.has(name) && !prototype.hasUnknownWrite) return undefined;
    if (!added || prototype.hasUnknownWrite)
      return unknown(`\`${name}\`, which is set on a prototype in a way that cannot be followed`);
    return { method: () => added.module.functionOf(added.node as FunctionNode), overridden };
  }
  const own = module.derive(methodsByKey, node);
  const computed = own.get(undefined)?.some(hasComputedName);
  if (prototype.members.has(name) || (!name.startsWith("#") && (prototype.hasUnknownWrite || computed))) {
    return unknown(`\`${name}\`, which the program may replace on the prototype`);
  }
  if (own.get(name)?.some(isDecorated)) return unknown(`the decorated member \`${name}\``);
  return declaredMember(module, node, name, overridden);
}

/** With accessors, and without static ones. A computed name has no key. */
function methodsByKey(module: SourceModule, node: ts.ClassLikeDeclaration): Map<string | undefined, ts.ClassElement[]> {
  const methods = node.members.filter((member) => syntax.isFunction(member) && !syntax.isStatic(member));
  return groupBy(methods, ({ name }) => memberKey(module, name));
}

function declaredMember(
  module: SourceModule,
  node: ts.ClassLikeDeclaration,
  name: string,
  overridden: boolean,
): Member | undefined {
  const declared = module.derive(methodsByKey, node).get(name) as FunctionNode[] | undefined;
  if (!declared) return undefined;
  // A later declaration replaces an earlier one, but a getter and a setter go together.
  const last = implementationOf(declared.at(-1)!);
  const lazily = (member: FunctionNode | undefined): (() => FunctionIR) | undefined =>
    member && (() => module.functionOf(member));
  const isAbstract = syntax.hasModifier(last, Kind.AbstractKeyword);
  if (ts.isMethodDeclaration(last)) return { method: lazily(last), overridden, isAbstract };
  if (isAbstract) return { overridden, isAbstract };
  return {
    getter: lazily(declared.findLast(ts.isGetAccessor)),
    setter: lazily(declared.findLast(ts.isSetAccessor)),
    overridden,
  };
}

/** What `super.name` finds in a method of `node`. */
export function inheritedMember(module: SourceModule, node: ClassNode, name: string): Member | undefined {
  for (const ancestor of ancestorsOf(module, node)) {
    const found = ancestor.module.classOf(ancestor.node).member(name);
    if (found) return found;
  }
  return undefined;
}

function instanceFields(node: ts.ClassLikeDeclaration): ts.PropertyDeclaration[] {
  const exists = (field: ts.Node): boolean =>
    !syntax.hasModifier(field, Kind.DeclareKeyword) && !syntax.hasModifier(field, Kind.AbstractKeyword);
  return node.members.filter(ts.isPropertyDeclaration).filter((field) => !syntax.isStatic(field) && exists(field));
}

export function storeFields(context: Context, node: ts.ClassLikeDeclaration): Expression[] {
  const fields = instanceFields(node);
  // Parameter properties come first among the keys. Whether they have their values yet depends on the compiler's options.
  const isRead = fields.some(usesInstance);
  const reserved = parameterPropertiesOf(node).map(({ name }): Expression => {
    const span = context.span(name);
    const value = isRead
      ? unsupported(span, "a parameter property that a field's initialiser reads")
      : literal(span, undefined);
    return { kind: "store", span, object: context.thisValue(span), key: literal(span, name.getText()), value };
  });
  const stored = fields.map((field): Expression => {
    const span = context.span(field);
    const object = context.thisValue(span);
    const name = memberKey(context.module, field.name);
    const value = field.initializer ? lowerExpression(context, field.initializer) : literal(span, undefined);
    if (isDecorated(field)) return unsupported(span, "a decorated field", [object, value]);
    // A field is defined, not assigned, so it would not run an inherited setter as a store does.
    if (name === undefined || inheritedMember(context.module, node, name)?.setter)
      return unsupported(span, "this field", [object, value]);
    return { kind: "store", span, object, key: key(context.span(field.name), name), value };
  });
  return [...reserved, ...stored];
}

function usesInstance({ initializer }: ts.PropertyDeclaration): boolean {
  return !!initializer && !syntax.isFunction(initializer) && syntax.findAll(initializer, isSelf).length > 0;
}

/** Whether the order of its parameter properties and its fields may show in the instance. */
export function dependsOnTarget(module: SourceModule, node: ts.ClassLikeDeclaration): boolean {
  return parameterPropertiesOf(node).some(({ name }) => {
    const { getter, setter } = inheritedMember(module, node, name.getText()) ?? {};
    return (
      !!(getter ?? setter) || mayInitialisersWrite(module, instanceFields(node).filter(usesInstance), name.getText())
    );
  });
}

export function lowerFunctionValue(context: Context, node: FunctionNode): Expression {
  const { module } = context;
  const span = context.span(node);
  const lowered = module.functionOf(node);
  context.enclose(lowered);
  const value: Expression = constructorVariable(module, node)
    ? { kind: "class", span, class: module.classOf(node as ClassNode) }
    : {
        kind: "function",
        span,
        function: lowered,
        hasProperties:
          mayGetPrototypeByAlias(module, node) ||
          mentionsOf(module, node).some((use) => accessOn(use) && isWritten(accessOn(use)!)),
      };
  return ts.isFunctionExpression(node) ? withOwnName(context, node, value) : value;
}

/** The name of a function or class expression is a variable that only its inside sees. */
function withOwnName(context: Context, node: ts.Node, value: Expression): Expression {
  const variable = context.module.scopes.variables.get(node);
  if (!variable || variable.uses.length === 0) return value;
  const binding = context.mention(variable);
  context.declares.push(binding);
  return assign(value.span, binding, value);
}

export function lowerClass(context: Context, node: ts.ClassLikeDeclaration): Expression {
  const { module } = context;
  const span = context.span(node);
  for (const member of node.members) if (syntax.isFunction(member)) context.enclose(module.functionOf(member));
  context.enclose(module.functionOf(node));
  const heritage = syntax.parentClassOf(node);
  // Only to record what it captures: the class holds the parent's expression.
  if (heritage) lowerExpression(context, heritage);
  const made: Expression = { kind: "class", span, class: module.classOf(node) };
  const value = ts.isClassExpression(node) ? withOwnName(context, node, made) : made;
  if (!context.runs) return value;
  const detached = havocReachedBy(context, node.members.filter(syntax.isStatic), "a static member");
  const effects = [...effectsOfDefining(context, node), ...detached];
  return sequence(span, [...effects.map((effect) => ({ ...effect, isStandIn: isPlainClass(node) })), value]);
}

/** Static initialisers, computed keys and decorators run when the class is defined. */
function effectsOfDefining(context: Context, node: ts.ClassLikeDeclaration): Expression[] {
  const parts = node.members.flatMap((member): ts.Node[] => {
    if (ts.isClassStaticBlockDeclaration(member) || (ts.isPropertyDeclaration(member) && syntax.isStatic(member)))
      return [member];
    return member.name && ts.isComputedPropertyName(member.name) ? [member.name] : [];
  });
  const decorators = [node, ...node.members].flatMap(
    (part) => (part as ts.MethodDeclaration).modifiers?.filter(ts.isDecorator) ?? [],
  );
  const code = [...parts, ...decorators, ...(node.heritageClauses ?? [])];
  const hasEffect = (inner: ts.Node): boolean =>
    ts.isCallOrNewExpression(inner) || ts.isTaggedTemplateExpression(inner) || isAssignment(inner) || isUpdate(inner);
  if (decorators.length === 0 && code.every((part) => syntax.findAll(part, hasEffect).length === 0)) return [];
  const mentions = code.flatMap((part) => syntax.findAll(part, ts.isIdentifier));
  const variables = new Set(mentions.flatMap((mention) => context.module.scopes.variables.get(mention) ?? []));
  const outer = [...variables].filter(
    ({ declarations }) => !declarations.some(({ pos, end }) => pos >= node.pos && end <= node.end),
  );
  if (outer.length === 0) return [];
  const span = context.span(node);
  const assigned = outer.filter(({ reassigned }) => reassigned).map((variable) => context.mention(variable));
  const values = outer.map((variable) => context.read(variable, span));
  return [unsupported(span, "code that runs when a class is defined", values, assigned)];
}
