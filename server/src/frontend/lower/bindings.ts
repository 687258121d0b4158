// Variables as bindings. An analysis that starts inside a function reads outer ones through their `definition`.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import { memo, once } from "../../text/memo";
import type { Span } from "../../text/span";
import { increment, integer, literal, newBinding, read, unsupported } from "../emit/build";
import { Context } from "../emit/context";
import { isBeingRun, stateOf, stateWith } from "../load/state";
import { type Entity, follow, memberOf } from "../modules/entities";
import type { SourceModule } from "../modules/source-module";
import { contentsAt, contentsOf } from "../mutation/contents";
import { depthOfVariable } from "../mutation/depth";
import { changesMembers, mayBeRewritten } from "../mutation/escapes";
import { isAssignedByImporter } from "../mutation/importers";
import { argumentFor, isQuiet, isWrapper, needsLoading } from "../mutation/loading";
import { commonJsName, isStoredExport, storedNameOf } from "../scopes/commonjs";
import { initialiserOf, varies } from "../scopes/initialisers";
import type { Variable } from "../scopes/scopes";
import { accessedName, accessesIn, accessOn, isCalled, isWritten } from "../syntax/accesses";
import { isBroken } from "../syntax/errors";
import { findAll, isAmbient, nameOf, rootDeclaration } from "../syntax/nodes";
import { withAssumptions } from "./assumed-definitions";
import { lowerExpression } from "./expressions";
import { valueOfElement } from "./patterns";

export function makeBinding(module: SourceModule, variable: Variable): Binding {
  return variable.kind === "import" ? importedBinding(module, variable) : ownBinding(module, variable);
}

function nameSpan(module: SourceModule, { declarations: [declaration], uses }: Variable): Span {
  const node = declaration ?? uses[0];
  return node ? module.span((node as ts.NamedDeclaration).name ?? node) : { file: module.path, start: 0, end: 0 };
}

function ownBinding(module: SourceModule, variable: Variable): Binding {
  const span = nameSpan(module, variable);
  const isUntraceable = variable.opaque !== undefined || !!variable.isSetAsGlobal || isSetAsProperty(module, variable);
  const isLoadable = !isUntraceable && variable.kind !== "outside" && isWrapper(variable.scope.owner);
  const hasDefinition = isDefined(module, variable);
  const isPlain = (): boolean =>
    variable.kind === "parameter" ? hasDefinition && !variable.reassigned : !module.derive(needsLoading, variable);
  const binding: Binding = {
    name: variable.name,
    span,
    reassigned: varies(module.scopes, variable) || isUntraceable,
    owner: () => module.functionOf(variable.scope.owner),
    definition: hasDefinition ? once(() => define(module, variable, span)) : undefined,
    contents: once(() => {
      const found = variable.kind === "parameter" && hasDefinition ? "fixed" : module.derive(contentsOf, variable);
      return found === "fixed" && !isPlain() ? "exported" : found;
    }),
    loaded: isLoadable ? once(() => (isPlain() ? undefined : loadedValue(module, variable, binding))) : undefined,
    isNamespace: variable.kind === "namespace",
    isExposed: isProperty(module, variable) && depthOfVariable(module, variable) === 0,
  };
  return binding;
}

/** An importer can assign to what CommonJS exports, and to a namespace's `let` or `var`. */
function isProperty(
  { scopes }: SourceModule,
  { kind, name, exported, scope, declarations: [first] }: Variable,
): boolean {
  if (kind === "export") return name.startsWith(commonJsName(""));
  const isMember = exported && scope !== scopes.top && first !== undefined && ts.isVariableDeclaration(first);
  return isMember && (ts.getCombinedNodeFlags(first) & ts.NodeFlags.Const) === 0;
}

function loadedValue(module: SourceModule, variable: Variable, binding: Binding): Binding | undefined {
  const state = stateOf(module);
  if (!isStoredExport(variable))
    return state?.variable(binding, isQuiet(module, variable) && binding.definition !== undefined);
  return variable.reassigned ? undefined : state?.exported(module, binding, storedNameOf(variable));
}

/** What a namespace, an enum or CommonJS code exports can be assigned as `N.name`. */
function isSetAsProperty(module: SourceModule, variable: Variable): boolean {
  const { name, kind, exported, scope, declarations } = variable;
  const { scopes, root } = module;
  if (root && kind === "export" && isProperty(module, variable))
    return isAssignedByImporter(root, module, storedNameOf(variable)!);
  if (kind !== "enumMember" && !(exported && scope !== scopes.top)) return false;
  const holder = ts.findAncestor(
    declarations[0]?.parent,
    (node) => ts.isModuleDeclaration(node) || ts.isEnumDeclaration(node),
  );
  const whole = holder && scopes.variables.get(holder);
  if (whole && mayBeRewritten(module, module.derive(mentionsWithPaths, whole))) return true;
  const stores = [scopes, root?.scopes].flatMap((each) => each?.stores.get(name) ?? []);
  return stores.some(({ expression }) => expression.kind !== ts.SyntaxKind.ThisKeyword);
}

/** What a namespace exports is also mentioned as `N.name`, and wherever that namespace is. */
function mentionsWithPaths(module: SourceModule, { name, uses, exported, scope, declarations }: Variable): ts.Node[] {
  if (!exported || scope === module.scopes.top) return uses;
  const outer = ts.findAncestor(declarations[0].parent, ts.isModuleDeclaration);
  const holder = outer && module.scopes.variables.get(outer);
  // `const { name } = N` and `import alias = N.name`.
  const isAlias = (node: ts.Node): boolean =>
    ts.isBindingElement(node)
      ? ts.isObjectBindingPattern(node.parent) && (nameOf(node.propertyName ?? node.name) ?? name) === name
      : ts.isImportEqualsDeclaration(node) &&
        ts.isQualifiedName(node.moduleReference) &&
        node.moduleReference.right.text === name;
  const aliases = module
    .derive(aliasesIn)
    .filter(isAlias)
    .flatMap((node) => module.scopes.variables.get(node) ?? []);
  const names = [name, ...aliases.filter((alias) => alias.exported).map((alias) => alias.name)];
  const paths = accessesIn(module.file).filter((access) => names.includes(accessedName(access) ?? name));
  return [
    ...uses,
    ...paths,
    ...aliases.flatMap((alias) => alias.uses),
    ...(holder ? module.derive(mentionsWithPaths, holder) : []),
  ];
}

function aliasesIn({ file }: SourceModule): ts.Node[] {
  return findAll(file, (node) => ts.isBindingElement(node) || ts.isImportEqualsDeclaration(node));
}

/** Most parameters have no definition, and nor have the variables of `for…of`, `for…in` and `catch`. */
function isDefined(module: SourceModule, variable: Variable): boolean {
  const [first] = variable.declarations;
  if (variable.kind === "parameter") return argumentFor(module, variable) !== undefined;
  const root = first && rootDeclaration(first);
  if (!root || !ts.isVariableDeclaration(root)) return true;
  return ts.isVariableStatement(root.parent.parent) || ts.isForStatement(root.parent.parent);
}

function define(module: SourceModule, variable: Variable, span: Span): Expression {
  const context = new Context(module, variable.scope.owner);
  const value = initialValue(context, variable, span);
  const [declaration] = variable.declarations;
  return declaration ? withAssumptions(context, declaration, module.bindingOf(variable), value) : value;
}

function initialValue(context: Context, variable: Variable, span: Span): Expression {
  const { module } = context;
  const { kind, name, opaque, declarations } = variable;
  const [declaration] = declarations;
  if (opaque) return unsupported(span, opaque);
  if (kind === "outside" || !declaration) return unsupported(span, `\`${name}\`, which is defined out of sight`);
  if (kind === "enum" || kind === "namespace") return namespaceOf(module, { module, variable }, span, []);
  const argument = argumentFor(module, variable);
  if (argument) return argument === "nothing" ? literal(span, undefined) : lowerExpression(context, argument);
  const value = initialiserOf(variable);
  if (!(value && ts.isFunctionLike(value)) && isBroken(module.parsed, declaration))
    return unsupported(span, "code that does not parse");
  if (ts.isEnumMember(declaration)) return defineEnumMember(context, declaration, span);
  if (ts.isBindingElement(declaration)) return valueOfElement(context, declaration);
  if (!value) return literal(span, undefined);
  if (ts.isFunctionDeclaration(value) && !value.body && declarations.filter(ts.isFunctionDeclaration).length > 1) {
    return unsupported(span, `\`${name}\`, which has several signatures and no body`);
  }
  return lowerExpression(context, value);
}

function defineEnumMember(context: Context, member: ts.EnumMember, span: Span): Expression {
  if (member.initializer) return lowerExpression(context, member.initializer);
  const { members } = member.parent;
  if (isAmbient(member)) return unsupported(span, "a member of an enum that is defined out of sight");
  const position = members.indexOf(member);
  if (members.slice(0, position).every(({ initializer }) => !initializer)) return integer(span, position);
  const previous = context.mention(context.module.scopes.variables.get(members[position - 1])!);
  return increment(span, "add", span, read(span, previous));
}

function importedBinding(module: SourceModule, variable: Variable): Binding {
  const span = nameSpan(module, variable);
  const entity = follow(module, variable);
  if (entity) return viewOf(module, entity, variable.name, span, variable.uses);
  const { specifier, name, required } = variable.imported ?? {};
  const isDefault = name === "default" && !required;
  const hasTwoDefaults = isDefault && module.import(specifier!)?.scopes.top.variables.has(commonJsName(name));
  const importProblem = hasTwoDefaults
    ? `Node and compilers take different things for the default export of \`${specifier}\``
    : specifier && module.problemWith(specifier);
  const what = `the import \`${variable.name}\`${importProblem ? ` (${importProblem})` : ""}`;
  const definition: Expression = { kind: "unsupported", span, what, operands: [], assigns: [], importProblem };
  const binding = { ...newBinding(module, module.file, variable.name, span), definition: () => definition };
  // Code that sets its exports inside a wrapper shows them only when it is run.
  const loaded = (): Binding | undefined => {
    const source = specifier === undefined || variable.uses.some(isChangedHere) ? undefined : module.import(specifier);
    const state = source && stateOf(source);
    return isDefault ? state?.defaultExport(source!, binding) : state?.exported(source!, binding, name);
  };
  const isChangedHere = (use: ts.Node): boolean =>
    contentsAt(module, [use], 1) === "changed" && !isCalled(accessOn(use) ?? use);
  return hasTwoDefaults ? binding : { ...binding, loaded: once(loaded) };
}

/**
 * The binding that `module` sees for `entity`. It is the exporter's own, unless `uses` change it: the exporter's
 * binding cannot say so, for then a result would depend on which importers had been read.
 */
export function viewOf(module: SourceModule, entity: Entity, name: string, span: Span, uses: ts.Node[]): Binding {
  const local = newBinding(module, module.file, name, span);
  const { variable } = entity;
  const changed = (): Expression => unsupported(span, `\`${name}\`, whose members this file changes`);
  if (!variable && mayBeRewritten(module, uses)) return { ...local, definition: changed };
  if (!variable)
    return {
      ...local,
      isNamespace: true,
      definition: once(() => namespaceOf(module, entity, span, uses)),
      contents: () => "fixed",
    };
  const original = entity.module.bindingOf(variable);
  if (changesMembers(module, entity.module, variable, uses)) {
    return {
      ...local,
      original,
      isNamespace: original.isNamespace,
      definition: once(changed),
      // The members of an enum or namespace are bindings, which a run cannot write through an import.
      loaded: variable.members ? undefined : once(() => stateWith(module, entity.module)?.variable(original, false)),
    };
  }
  const written = uses.some(isWritten);
  if (!written && contentsAt(module, uses, depthOfVariable(entity.module, variable)) !== "changed") return original;
  return {
    ...local,
    original,
    reassigned: written || original.reassigned,
    definition: () => read(span, original),
    contents: () => "changed",
    loaded: once(() => {
      const own = written ? undefined : original.loaded?.();
      const stored = own?.definition?.();
      const isAllowedFor =
        module.root === module || (stored?.kind === "stored" && stored.value.kind === "object" && stored.value.isOpen);
      return written || isAllowedFor ? own : stateWith(module, entity.module)?.variable(original, false);
    }),
  };
}

/** `uses` are the mentions, in `module`, of the namespace itself. */
function namespaceOf(module: SourceModule, holder: Entity, span: Span, uses: ts.Node[]): Expression {
  const [members, loaded] = [new Map<string, Binding | undefined>(), new Map<string, Binding | undefined>()];
  const accesses = uses.flatMap((use) => accessOn(use) ?? []);
  const reaching = (name: string): ts.Node[] => accesses.filter((access) => (accessedName(access) ?? name) === name);
  const member = (name: string): Binding | undefined => {
    const declared = memo(members, name, () => {
      const entity = memberOf(holder, name);
      return entity && viewOf(module, entity, name, span, reaching(name));
    });
    if (declared || holder.variable || ts.isExternalModule(holder.module.file) || isBeingRun(holder.module))
      return declared;
    return memo(loaded, name, () =>
      reaching(name).some(isWritten)
        ? undefined
        : stateOf(holder.module)?.exported(holder.module, newBinding(module, module.file, name, span), name),
    );
  };
  return { kind: "namespace", span, member };
}
