// What one of the checker's types says of a value.
import { ts } from "ts-morph";
import type { ClassIR, Prelude } from "../../ir/program";
import type { Shape } from "../../ir/shape";
import { interval } from "../../numeric/interval";
import { memo, once } from "../../text/memo";
import { MAX_ALIASES, MAX_TYPE_NAME } from "../base/tuning";
import { definitionOf, memberOf } from "../modules/entities";
import { ancestorsOf, asClass, type ClassDefinition, isUnusualArray } from "../modules/hierarchy";
import { TYPED_ARRAY } from "../scopes/globals";
import { initialiserOf } from "../scopes/initialisers";
import { isJavaScript } from "../syntax/parse";
import * as algebra from "./algebra";
import { BOOLEAN, FUNCTION, NO_SUCH_FIELD, NUMBER, TEXT, UNDECLARED } from "./algebra";
import type { Types } from "./checkers";
import { isBuiltIn } from "./program";

const { TypeFlags, SymbolFlags } = ts;

const PRIMITIVES: [ts.TypeFlags, Shape][] = [
  [TypeFlags.NumberLike, NUMBER],
  [TypeFlags.BooleanLike, BOOLEAN],
  [TypeFlags.StringLike, algebra.STRING],
  [TypeFlags.BigIntLike, { kind: "text", of: "bigint" }],
  [TypeFlags.ESSymbolLike, TEXT],
  [TypeFlags.Null, algebra.NULL],
  [TypeFlags.VoidLike | TypeFlags.Never, algebra.NOTHING],
  [TypeFlags.Unknown | TypeFlags.NonPrimitive, UNDECLARED],
];
const BOXED = new Map(Object.entries({ Number: NUMBER, Boolean: BOOLEAN, String: TEXT, Object: UNDECLARED }));

export class ShapeReader {
  private readonly shapes = new Map<ts.Type, Shape>();
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly types: Types,
    /** JSDoc often names types that are declared nowhere, and then the value's use must tell. */
    private readonly isLenient: boolean,
    private readonly prelude: Prelude,
  ) {
    this.checker = types.checker;
  }

  /** Types can recur without end in ways that the checker does not catch. */
  ask(question: (checker: ts.TypeChecker) => ts.Type | undefined): Shape {
    try {
      const type = question(this.checker);
      return type ? memo(this.shapes, type, () => this.read(type)) : UNDECLARED;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.types.program.isSpoilt = true;
      return { kind: "other", name: "a type that is nested too deeply" };
    }
  }

  /** A type that is not found swallows an intersection, whose other members still hold: `number & Brand`. */
  written(node: ts.TypeNode, depth = 0): Shape {
    const shape = this.ask((checker) => checker.getTypeFromTypeNode(node));
    if (depth > MAX_ALIASES) return shape;
    const inner = (part: ts.TypeNode): Shape => this.written(part, depth + 1);
    if (ts.isArrayTypeNode(node) && shape.kind === "array") return algebra.arrayOf(() => inner(node.elementType));
    if (
      ts.isParenthesizedTypeNode(node) ||
      (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword)
    )
      return inner(node.type);
    if (shape.kind !== "other" || !(this.checker.getTypeFromTypeNode(node).flags & TypeFlags.Any)) return shape;
    if (ts.isIntersectionTypeNode(node)) return algebra.partsOfIntersection(node.types.map(inner)) ?? shape;
    const named = ts.isTypeReferenceNode(node) ? this.checker.getSymbolAtLocation(node.typeName) : undefined;
    const symbol = named && named.flags & SymbolFlags.Alias ? this.checker.getAliasedSymbol(named) : named;
    const alias = symbol?.declarations?.find(ts.isTypeAliasDeclaration);
    const found = alias && inner(alias.type);
    return found && found.kind !== "other" ? found : shape;
  }

  private read(type: ts.Type): Shape {
    const { flags } = type;
    if (flags & TypeFlags.Any) {
      const isMissing = type !== this.checker.getAnyType() && (!this.isLenient || this.nameOf(type) === "Buffer");
      return isMissing ? this.other(type) : UNDECLARED;
    }
    if (type.isUnion())
      return algebra.union(
        type.types.map((member) => this.ask(() => member)),
        () => this.nameOf(type),
      );
    if (type.isNumberLiteral()) return { kind: "number", values: [type.value], isEnum: !!(flags & TypeFlags.EnumLike) };
    if (type.isStringLiteral()) return { kind: "text", values: [type.value], of: "string" };
    const primitive = PRIMITIVES.find(([flag]) => flags & flag);
    if (primitive) return primitive[1];
    const constraint = this.checker.getBaseConstraintOfType(type);
    if (flags & TypeFlags.Instantiable || (type.isIntersection() && constraint && constraint !== type))
      return this.ask(() => (constraint === type ? undefined : constraint));
    // A number stays one under any brand.
    const parts = type.isIntersection() ? type.types.map((member) => this.ask(() => member)) : [];
    return parts.find(({ kind }) => ["number", "text", "boolean"].includes(kind)) ?? this.structure(type);
  }

  private structure(type: ts.Type): Shape {
    const { checker } = this;
    if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) return FUNCTION;
    const inner = this.madeReadonly(type);
    if (inner && ("class" in inner || "typed" in inner)) return inner;
    const line = this.ancestry(type);
    const builtIns = line.flatMap(({ symbol }) =>
      isBuiltIn(symbol) && symbol.flags & SymbolFlags.Interface ? [symbol.name] : [],
    );
    const home = line.map(({ symbol }) => this.classOf(symbol)).find((found) => found !== undefined);
    if (home && [home, ...ancestorsOf(home.module, home.node)].some((each) => isUnusualArray(each.module, each.node)))
      return this.other(type);
    const made = home && { class: (): ClassIR => home.module.classOf(home.node) };
    const typed = builtIns.find((name) => TYPED_ARRAY.test(name));
    if (typed) return { ...algebra.typedArray(typed), ...made };
    const element = once(() => this.ask(() => type.getNumberIndexType()));
    const tuple = line.find((each) => checker.isTupleType(each)) as ts.TupleTypeReference | undefined;
    if (tuple && !(tuple.target.combinedFlags & ts.ElementFlags.NonRequired)) {
      const items = checker.getTypeArguments(tuple).slice(0, tuple.target.fixedLength);
      return { kind: "array", element, items: once(() => items.map((item) => this.ask(() => item))) };
    }
    if (tuple) return this.openTuple(tuple, element());
    if (builtIns.some((name) => /^(Readonly)?Array$/.test(name))) return { kind: "array", element, ...made };
    if (BOXED.has(builtIns[0])) return BOXED.get(builtIns[0])!;
    if (isBuiltIn(type.symbol) && builtIns.some((name) => name !== "ArrayLike"))
      return (line.length === 1 ? this.ofPrelude(type, builtIns[0]) : undefined) ?? this.other(type);
    if (type.getNumberIndexType() && type.getProperty("length")) return { kind: "array", element, unsettled: true };
    const fields = this.fields(type, line);
    // `{}` and `{ length: number }` admit strings, and whatever extends `Iterable` may be an array.
    const admitsOthers = builtIns.length > 0 || (!home && checker.isTypeAssignableTo(checker.getStringType(), type));
    return { ...fields, unsettled: fields.unsettled || admitsOthers, ...made };
  }

  /** `T` in `Readonly<T>`, under any alias. The checker notes it while it lists the members. */
  private madeReadonly(type: ts.Type & { modifiersType?: ts.Type }): Shape | undefined {
    const alias = type.symbol?.declarations?.[0]?.parent;
    if (!alias || !ts.isTypeAliasDeclaration(alias) || alias.name.text !== "Readonly" || !isBuiltIn(type.symbol))
      return undefined;
    type.getProperties();
    return this.ask(() => type.modifiersType);
  }

  /** An optional item is taken to be left out, and so past the end, rather than given as `undefined`. */
  private openTuple(tuple: ts.TupleTypeReference, element: Shape): Shape {
    const isOptional = (at: number): boolean => !!(tuple.target.elementFlags[at] & ts.ElementFlags.Optional);
    const items = this.checker.getTypeArguments(tuple).map((item) => this.ask(() => item));
    const isMeant =
      !element.or?.includes("undefined") || items.some(({ or }, at) => or?.includes("undefined") && !isOptional(at));
    if (isMeant) return algebra.arrayOf(() => element);
    const given = element.or!.includes("null") ? element : algebra.definite(element);
    return { ...algebra.arrayOf(() => given), unsettled: true };
  }

  /** A `Map`, a `Set` or a `Date`, with the fields that the prelude gives it. */
  private ofPrelude(type: ts.Type, name: string): Shape | undefined {
    const made = this.prelude(name.replace("Readonly", ""));
    if (made?.kind !== "class") return undefined;
    const parameters = name === "Date" ? [] : this.checker.getTypeArguments(type as ts.TypeReference);
    const lists = parameters.map((each) => algebra.arrayOf(() => this.ask(() => each)));
    const time: Shape = { kind: "number", integers: interval(-8.64e15, 8.64e15) };
    const fields = new Map<string, Shape>(lists.length > 0 ? [["values()", lists.at(-1)!]] : [["getTime()", time]]);
    if (lists.length === 2) fields.set("keys()", lists[0]);
    return {
      ...algebra.objectOf(
        (key) => fields.get(key) ?? NO_SUCH_FIELD,
        () => [...fields.keys()],
      ),
      class: () => made.class,
    };
  }

  private fields(type: ts.Type, line: ts.Type[]): algebra.ObjectShape {
    const { checker } = this;
    const members = once(
      () => new Map(checker.getPropertiesOfType(type).map((each) => [this.types.keyOf(each), each])),
    );
    const declarations = line.flatMap(({ symbol }) => symbol?.declarations ?? []);
    const indexed = type.getStringIndexType() ?? type.getNumberIndexType();
    const unlisted = once((): Shape => {
      if (indexed) return { ...this.ask(() => indexed), optional: true };
      // JavaScript seldom lists every field.
      if (declarations.some((node) => isJavaScript(node.getSourceFile().fileName))) return UNDECLARED;
      const parents = declarations.flatMap((node) => (node as ts.ClassDeclaration).heritageClauses ?? []);
      const isMissing = (node: ts.Node): boolean => !!(checker.getTypeAtLocation(node).flags & TypeFlags.Any);
      const missing = parents.flatMap(({ types }) => types).find(isMissing);
      return missing ? { kind: "other", name: `a member of ${missing.getText()}` } : NO_SUCH_FIELD;
    });
    const isField = ({ flags }: ts.Symbol): boolean => !(flags & (SymbolFlags.Method | SymbolFlags.Accessor));
    const object = algebra.objectOf(
      (name) => (members().has(name) ? this.field(members().get(name)!) : unlisted()),
      () => [...members()].flatMap(([name, symbol]) => (isField(symbol) && !name.startsWith("__@") ? [name] : [])),
    );
    return { ...object, unsettled: indexed !== undefined, isRecord: type.getStringIndexType() !== undefined };
  }

  private field(symbol: ts.Symbol): Shape {
    const nodes = symbol.declarations ?? [];
    // The getters of a class are run.
    if (nodes.some((node) => ts.isGetAccessor(node) && !ts.isClassLike(node.parent)))
      return { kind: "other", name: "a getter" };
    const shape = this.ask((checker) => checker.getTypeOfSymbol(symbol));
    const node = nodes.length === 1 ? (nodes[0] as ts.PropertySignature) : undefined;
    if (
      node?.type &&
      !node.questionToken &&
      shape.kind === "other" &&
      symbol === this.checker.getSymbolAtLocation(node.name)
    )
      return this.written(node.type);
    const isGuessed = (node: ts.Node): boolean =>
      isJavaScript(node.getSourceFile().fileName) && !ts.isJSDocPropertyLikeTag(node) && !ts.getJSDocType(node);
    return nodes.length > 0 && nodes.every(isGuessed) ? algebra.guessed(shape) : shape;
  }

  /** `type`, the members of an intersection, and all that those extend. */
  private ancestry(type: ts.Type): ts.Type[] {
    const line = new Set([type]);
    for (const each of line) {
      const target = (each as ts.TypeReference).target ?? each;
      const parents = target.isClassOrInterface() ? this.checker.getBaseTypes(target) : [];
      for (const parent of each.isIntersection() ? each.types : parents) line.add(parent);
    }
    return [...line];
  }

  /** A class in a declaration file stands for the one that its JavaScript exports under the same name. */
  private classOf(symbol: ts.Symbol | undefined): ClassDefinition | undefined {
    const declaration = symbol && symbol.flags & SymbolFlags.Class ? symbol.valueDeclaration : undefined;
    const origin = declaration && this.types.originOf(declaration);
    if (!origin) return undefined;
    const [{ module, node }, { checker }, { implementations }] = [origin, this.types, this.types.sources];
    for (const [declarations, implementation] of module.file.isDeclarationFile ? implementations : []) {
      const own = checker.getSymbolAtLocation(declarations.file);
      const isIt = (each: ts.Symbol): boolean =>
        (each.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each) === symbol;
      const name = own && checker.getExportsOfModule(own).find(isIt)?.name;
      const code = name !== undefined ? implementation() : undefined;
      const entity = code && memberOf({ module: code }, name!);
      const value = entity?.variable && initialiserOf(entity.variable);
      const found = value && asClass(definitionOf(entity.module, value));
      if (found) return found;
    }
    return asClass(definitionOf(module, (ts.isVariableDeclaration(node) && node.initializer) || node));
  }

  private other(type: ts.Type): Shape {
    return { kind: "other", name: this.nameOf(type) };
  }

  private nameOf(type: ts.Type): string {
    const text = this.checker.typeToString(type);
    return text.length > MAX_TYPE_NAME ? `${text.slice(0, MAX_TYPE_NAME)}…` : text;
  }
}
