// Which parts of an input have a contract from their types. The checker erases an alias of `number`, so aliases are followed
// through the types as they are written, and fields through the checker's.
import { ts } from "ts-morph";
import { MAX_ALIASES, TYPE_WALK } from "../base/tuning";
import type { SourceModule } from "../modules/source-module";
import type { DeclaredType } from "../shapes/declared";
import { isBuiltIn, keyOfSymbol } from "../shapes/program";
import { Kind } from "../syntax/nodes";
import { annotationsAt, type Placed } from "./placement";

/** A field's name, a tuple's position, or `null` for every element. */
export type Step = string | number | null;

export interface TypeSite {
  readonly path: readonly Step[];
  /** Absent where numbers at or under the path have an error by their types, but Olver cannot tell which. */
  readonly contract?: { readonly module: SourceModule; readonly placed: Placed };
  /** Its type recurs or is too large, so whether any number there has an error is not known either. */
  readonly isCutShort?: boolean;
}

const LISTS = /^(Readonly)?Array$/;
const WRAPPERS = /^(Readonly|NonNullable|Required|Partial)$/;
const HOLD_NO_NUMBER = [Kind.UndefinedKeyword, Kind.StringKeyword, Kind.BooleanKeyword, Kind.FunctionType];

function givesError({ contract }: TypeSite): boolean {
  return contract?.placed.annotation.tag !== "pre";
}

export class TypeSites {
  private visits = 0;
  private wasTooDeep = false;
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly declared: DeclaredType,
    private readonly readsPackages: boolean,
  ) {
    this.checker = declared.types.checker;
  }

  all(): TypeSite[] {
    const { node, type } = this.declared;
    const sites = [...this.written(node, [], 0), ...this.fields(type, [], [])];
    // A type that recurs has nothing further on that it does not have at first.
    const mayHaveErrors =
      this.visits > TYPE_WALK.visits || this.wasTooDeep || sites.some((site) => givesError(site) && !site.isCutShort);
    return sites.filter(({ isCutShort }) => mayHaveErrors || !isCutShort);
  }

  private at(declaration: ts.Node, path: readonly Step[]): TypeSite[] {
    const module = this.declared.types.modules.get(declaration.getSourceFile().fileName);
    if (!module || (module.path.includes("/node_modules/") && !this.readsPackages)) return [];
    const own = annotationsAt(module, declaration).filter(({ place }) => place.kind === "type");
    return own.map((placed) => ({ path, contract: { module, placed } }));
  }

  /** Conditions may be left out, but a number whose error is left out would pass for exact. */
  private unplaced(found: readonly TypeSite[], path: readonly Step[]): TypeSite[] {
    const errors = found.filter(givesError);
    return errors.length > 0 ? [{ path, isCutShort: errors.every(({ isCutShort }) => isCutShort) }] : [];
  }

  private written(node: ts.Node | undefined, path: readonly Step[], depth: number): TypeSite[] {
    if (!node || holdsNoNumber(node) || ts.isTypeLiteralNode(node) || node.kind === Kind.NumberKeyword) return [];
    if (depth > MAX_ALIASES || ++this.visits > TYPE_WALK.visits) return [{ path, isCutShort: true }];
    const inner = (part: ts.Node | undefined, ...steps: Step[]): TypeSite[] =>
      this.written(part, [...path, ...steps], depth + 1);
    if (ts.isArrayTypeNode(node)) return inner(node.elementType, null);
    if (ts.isIntersectionTypeNode(node)) return node.types.flatMap((member) => inner(member));
    if (ts.isUnionTypeNode(node))
      return this.common(node.types.filter((member) => !holdsNoNumber(member)).map((member) => inner(member)));
    if (ts.isTupleTypeNode(node) && !node.elements.some(isRest))
      return node.elements.flatMap((item, at) => inner(item, at));
    if (isTransparent(node)) return inner(node.type);
    const others = (): TypeSite[] =>
      this.unplaced(
        childrenOf(node).flatMap((child) => inner(child)),
        path,
      );
    if (
      ts.isIndexedAccessTypeNode(node) &&
      ts.isLiteralTypeNode(node.indexType) &&
      ts.isStringLiteral(node.indexType.literal)
    ) {
      const field = this.checker
        .getTypeFromTypeNode(node.objectType)
        .getProperty(node.indexType.literal.text)?.valueDeclaration;
      return field ? [...this.unplaced(this.at(field, path), path), ...inner(typeNodeOf(field))] : [];
    }
    const name = ts.isTypeReferenceNode(node) ? node.typeName : ts.isImportTypeNode(node) ? node.qualifier : undefined;
    const symbol = name && this.symbolAt(name);
    if (!symbol) return others();
    const [first] = (node as ts.TypeReferenceNode).typeArguments ?? [];
    if (isBuiltIn(symbol) && LISTS.test(symbol.name)) return inner(first, null);
    if (isBuiltIn(symbol) && WRAPPERS.test(symbol.name)) return inner(first);
    const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
    const constraint = symbol.declarations?.find(ts.isTypeParameterDeclaration)?.constraint;
    const own = alias && !isBuiltIn(symbol) ? [...this.at(alias, path), ...inner(alias.type)] : inner(constraint);
    // As in `Tagged<Price, "net">`, which is a number by itself.
    const isNumber = (type: ts.Type): boolean =>
      !!(type.flags & ts.TypeFlags.Number) || (type.isIntersection() && type.types.some(isNumber));
    return [
      ...own,
      ...(own.some(givesError) && isNumber(this.checker.getTypeFromTypeNode(node as ts.TypeNode)) ? [] : others()),
    ];
  }

  private symbolAt(name: ts.EntityName): ts.Symbol | undefined {
    const symbol = this.checker.getSymbolAtLocation(name);
    return symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** `outer` has the types that led to it. */
  private fields(type: ts.Type, path: readonly Step[], outer: readonly ts.Type[]): TypeSite[] {
    const { checker } = this;
    const inner = (part: ts.Type | undefined, ...steps: Step[]): TypeSite[] =>
      part ? this.fields(part, [...path, ...steps], [...outer, type]) : [];
    if (type.flags & ts.TypeFlags.Instantiable) return inner(checker.getBaseConstraintOfType(type));
    if (!(type.flags & ts.TypeFlags.StructuredType) || type.getCallSignatures().length > 0) return [];
    this.wasTooDeep ||= outer.length > TYPE_WALK.depth;
    if (outer.includes(type) || outer.length > TYPE_WALK.depth || ++this.visits > TYPE_WALK.visits)
      return [{ path, isCutShort: true }];
    if (type.isIntersection()) return type.types.flatMap((member) => inner(member));
    if (type.isUnion()) {
      const members = type.types.filter(
        ({ flags }) => flags & (ts.TypeFlags.StructuredType | ts.TypeFlags.Instantiable),
      );
      const lacks = (at: number, site: TypeSite): boolean => {
        const step = site.path[path.length];
        return typeof step === "string" && !members[at].getProperty(step) && !members[at].getStringIndexType();
      };
      return this.common(
        members.map((member) => inner(member)),
        lacks,
      );
    }
    const typeArguments =
      (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference
        ? checker.getTypeArguments(type as ts.TypeReference)
        : [];
    if (checker.isTupleType(type) && !((type as ts.TupleTypeReference).target.combinedFlags & ts.ElementFlags.Variable))
      return typeArguments.flatMap((item, at) => inner(item, at));
    if (checker.isArrayLikeType(type)) return inner(type.getNumberIndexType(), null);
    if (isBuiltIn(type.symbol) && !isMapped(type))
      return this.unplaced(
        typeArguments.flatMap((each) => inner(each)),
        path,
      );
    const unnamed = [
      ...checker
        .getIndexInfosOfType(type)
        .flatMap((info) => [...inner(info.type), ...this.written(info.declaration?.type, path, 0)]),
      ...(type.symbol?.declarations ?? [])
        .flatMap(typeArgumentsOfParents)
        .flatMap((node) => this.written(node, path, 0)),
    ];
    const named = checker.getPropertiesOfType(type).flatMap((symbol) => {
      const key = keyOfSymbol(this.declared.types, symbol);
      const own = [...path, key];
      const declarations = symbol.flags & ts.SymbolFlags.Property ? (symbol.declarations ?? []) : [];
      const stated = declarations.flatMap((node) => [...this.at(node, own), ...this.written(typeNodeOf(node), own, 0)]);
      const nested = declarations.length > 0 || isMapped(type) ? inner(checker.getTypeOfSymbol(symbol), key) : [];
      return [...(keepsFieldTypes(type) ? stated : this.unplaced(stated, own)), ...nested];
    });
    return [...this.unplaced(unnamed, path), ...named];
  }

  /** What every member of a union says. With `lacks`, a member that has no such part does not count. */
  private common(members: readonly TypeSite[][], lacks?: (member: number, site: TypeSite) => boolean): TypeSite[] {
    const isSame = (a: TypeSite, b: TypeSite): boolean =>
      a.contract?.placed === b.contract?.placed && JSON.stringify(a.path) === JSON.stringify(b.path);
    const all = members.flat();
    return all
      .filter((site, at) => all.findIndex((other) => isSame(site, other)) === at)
      .flatMap((site) =>
        members.every((own, at) => own.some((other) => isSame(site, other)) || lacks?.(at, site))
          ? [site]
          : this.unplaced([site], site.path),
      );
  }
}

function holdsNoNumber(node: ts.Node): boolean {
  return (
    HOLD_NO_NUMBER.includes(node.kind) ||
    (ts.isLiteralTypeNode(node) && !/\d/.test(node.getText()[0].replace("-", "0")))
  );
}

function isRest(node: ts.Node): boolean {
  return ts.isRestTypeNode(node) || (ts.isNamedTupleMember(node) && node.dotDotDotToken !== undefined);
}

/** It has the values of the type inside it, and perhaps none. */
function isTransparent(node: ts.Node): node is ts.ParenthesizedTypeNode {
  const kinds = [Kind.ParenthesizedType, Kind.NamedTupleMember, Kind.OptionalType];
  const inJsDoc = [Kind.JSDocOptionalType, Kind.JSDocNullableType, Kind.JSDocNonNullableType];
  return (
    [...kinds, ...inJsDoc].includes(node.kind) ||
    (ts.isTypeOperatorNode(node) && node.operator === Kind.ReadonlyKeyword)
  );
}

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  ts.forEachChild(node, (child) => void (ts.isTypeNode(child) && children.push(child)));
  return children;
}

function typeNodeOf(declaration: ts.Node): ts.TypeNode | undefined {
  return (declaration as ts.PropertySignature).type;
}

function typeArgumentsOfParents(declaration: ts.Node): ts.TypeNode[] {
  const parents = ((declaration as ts.ClassDeclaration).heritageClauses ?? []).filter(
    ({ token }) => token === Kind.ExtendsKeyword,
  );
  return parents.flatMap(({ types }) => types.flatMap(({ typeArguments = [] }) => [...typeArguments]));
}

function isMapped(type: ts.Type): boolean {
  return !!((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped);
}

/** The fields of `{ [K in keyof Line]: number }` point to those of `Line`, but are other numbers. */
function keepsFieldTypes(type: ts.Type): boolean {
  const declaration = isMapped(type) ? type.symbol.declarations?.find(ts.isMappedTypeNode) : undefined;
  if (!declaration) return true;
  return declaration.type?.kind === Kind.IndexedAccessType && (type.aliasTypeArguments ?? []).every(keepsFieldTypes);
}
