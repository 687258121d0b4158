// Which parts of an input have a contract from their types. The checker erases an alias of `number`, so aliases are followed
// through the types as they are written, and fields through the checker's. A condition may be left out, but a number whose
// error is left out would pass for exact. So where a type is not understood and could lead to an error, the walk says so.
import { ts } from "ts-morph";
import { memo } from "../../text/memo";
import { MAX_ALIASES, TYPE_WALK } from "../base/tuning";
import type { SourceModule } from "../modules/source-module";
import type { DeclaredType } from "../shapes/declared";
import { isBuiltIn } from "../shapes/program";
import { Kind } from "../syntax/nodes";
import { annotationsAt, type Placed } from "./placement";
import {
  holdsNoNumber,
  isRest,
  isTransparent,
  leadsTo,
  mayHaveFields,
  parentsOf,
  symbolAt,
  typeNodeOf,
} from "./type-nodes";

/** A field's name, a tuple's position, or `null` for every element. */
export type Step = string | number | null;

export interface TypeSite {
  readonly path: readonly Step[];
  /** Absent where numbers at or under the path may have an error by their types, but Olver cannot tell which. */
  readonly contract?: { readonly module: SourceModule; readonly placed: Placed };
  /** For a field's contract: the fields that came with it, which it may name. */
  readonly siblings?: readonly string[];
  /** The doubt is only about an alias of `number`, so it does not reach into fields, which have their own sites. */
  readonly isOfAlias?: boolean;
}

const LISTS = /^(Readonly)?Array$/;
/** They keep some or all of the fields of their first argument as those are. */
const WRAPPERS = /^(Readonly|NonNullable|Required|Partial|Pick|Omit)$/;

function givesError({ contract }: TypeSite): boolean {
  return contract?.placed.annotation.tag !== "pre";
}

function isSame(a: TypeSite, b: TypeSite): boolean {
  const isAlike = a.contract?.placed === b.contract?.placed && a.isOfAlias === b.isOfAlias;
  return isAlike && a.path.length === b.path.length && a.path.every((step, at) => step === b.path[at]);
}

function distinct(sites: readonly TypeSite[]): TypeSite[] {
  return sites.filter((site, at) => sites.findIndex((other) => isSame(site, other)) === at);
}

/** In place of sites at or under `path` that cannot be used. */
function unplaced(found: readonly TypeSite[], path: readonly Step[]): TypeSite[] {
  const errors = found.filter(givesError);
  const isOfAlias = errors.every((site) => site.isOfAlias && site.path.length === path.length);
  return errors.length > 0 ? [{ path, isOfAlias }] : [];
}

/** What every member of a union says. With `lacks`, a member that has no such part does not count. */
function common(members: readonly TypeSite[][], lacks?: (member: number, site: TypeSite) => boolean): TypeSite[] {
  return distinct(members.flat()).flatMap((site) =>
    members.every((own, at) => own.some((other) => isSame(site, other)) || lacks?.(at, site))
      ? [site]
      : unplaced([site], site.path),
  );
}

export class TypeSites {
  private visits = 0;
  private readonly checker: ts.TypeChecker;
  /** What has an error, among all that a piece of code leads to. */
  private readonly reaches = new Map<ts.Node, "none" | "number" | "object">();

  constructor(
    private readonly declared: DeclaredType,
    private readonly readsPackages: boolean,
  ) {
    this.checker = declared.types.checker;
  }

  all(): TypeSite[] {
    const { node, type, source } = this.declared;
    // The type of `this` is the class itself, and no alias.
    const own = node ? this.written(node, [], 0) : this.doubted([], source, ts.isClassLike(source) || undefined);
    return distinct([...own, ...this.fields(type, [], [])]);
  }

  private at(declaration: ts.Node, path: readonly Step[]): TypeSite[] {
    const { module, node } = this.declared.types.originOf(declaration) ?? {};
    if (!module || !node || (module.path.includes("/node_modules/") && !this.readsPackages)) return [];
    const own = annotationsAt(module, node).filter(({ place }) => place.kind === "type");
    return own.map((placed) => ({ path, contract: { module, placed } }));
  }

  /** For a type that is not followed, and that comes from `source`. */
  private doubted(path: readonly Step[], source = this.declared.source, isOfAlias?: boolean): TypeSite[] {
    const { checker } = this;
    const hasError = (node: ts.Node): boolean =>
      (ts.isTypeAliasDeclaration(node) || ts.isPropertySignature(node) || ts.isPropertyDeclaration(node)) &&
      this.at(node, []).some(givesError);
    // The fields of an object that has an error as a whole have no sites of their own.
    const isOfObject = (node: ts.Node): boolean =>
      hasError(node) && mayHaveFields(checker, checker.getTypeAtLocation(node));
    const reaches = (isWanted: typeof hasError): boolean =>
      leadsTo(checker, source, isWanted) ||
      // A type parameter may stand for any type that the input's own names.
      (leadsTo(checker, source, ts.isTypeParameterDeclaration) && leadsTo(checker, this.declared.source, isWanted));
    const reach = memo(this.reaches, source, () =>
      !reaches(hasError) ? "none" : reaches(isOfObject) ? "object" : "number",
    );
    return reach === "none" ? [] : [{ path, isOfAlias: isOfAlias ?? reach === "number" }];
  }

  private written(node: ts.Node, path: readonly Step[], depth: number): TypeSite[] {
    if (holdsNoNumber(node) || [Kind.TypeLiteral, Kind.JSDocTypeLiteral, Kind.NumberKeyword].includes(node.kind))
      return [];
    if (depth > MAX_ALIASES || ++this.visits > TYPE_WALK.visits) return this.doubted(path, undefined, false);
    const inner = (part: ts.Node, ...steps: Step[]): TypeSite[] => this.written(part, [...path, ...steps], depth + 1);
    if (ts.isArrayTypeNode(node)) return inner(node.elementType, null);
    if (ts.isIntersectionTypeNode(node)) return node.types.flatMap((member) => inner(member));
    if (ts.isUnionTypeNode(node))
      return common(node.types.filter((member) => !holdsNoNumber(member)).map((member) => inner(member)));
    if (ts.isTupleTypeNode(node) && !node.elements.some(isRest))
      return node.elements.flatMap((item, at) => inner(item, at));
    if (isTransparent(node)) return inner(node.type);
    const {
      typeName,
      qualifier,
      expression,
      typeArguments: [first] = [],
    } = node as Partial<
      ts.TypeReferenceNode & Omit<ts.ImportTypeNode, "kind"> & Omit<ts.ExpressionWithTypeArguments, "kind">
    >;
    const name = typeName ?? qualifier ?? expression;
    const symbol = name && !(node as ts.ImportTypeNode).isTypeOf ? symbolAt(this.checker, name) : undefined;
    if (!symbol || (isBuiltIn(symbol) && !(symbol.flags & ts.SymbolFlags.TypeParameter))) {
      if (first && symbol && LISTS.test(symbol.name)) return inner(first, null);
      return first && symbol && WRAPPERS.test(symbol.name)
        ? this.wrapped(node, first, path, depth)
        : this.doubted(path, node);
    }
    return (symbol.declarations ?? []).flatMap((declaration) => {
      if (ts.isTypeParameterDeclaration(declaration))
        return [...(declaration.constraint ? inner(declaration.constraint) : []), ...this.doubted(path)];
      const aliased =
        ts.isTypeAliasDeclaration(declaration) || ts.isJSDocTypedefTag(declaration)
          ? typeNodeOf(declaration)
          : undefined;
      if (aliased) return [...this.at(declaration, path), ...inner(aliased)];
      // What is said of a parent as a whole holds of only some of these fields.
      const inherited = parentsOf(declaration).flatMap((parent) => inner(parent));
      return unplaced(
        inherited.filter((site) => site.path.length === path.length || typeof site.path[path.length] !== "string"),
        path,
      );
    });
  }

  /** The sites of `Pick<whole, …>` and the like. */
  private wrapped(node: ts.Node, whole: ts.TypeNode, path: readonly Step[], depth: number): TypeSite[] {
    const kept = this.checker.getNonNullableType(this.checker.getTypeAtLocation(node));
    const has = (step: Step | undefined): boolean => typeof step !== "string" || kept.getProperty(step) !== undefined;
    const sites = [
      ...this.written(whole, path, depth + 1),
      ...this.fields(this.checker.getTypeFromTypeNode(whole), path, []),
    ];
    return sites
      .filter((site) => has(site.path[path.length]))
      .map((site) => (site.path.length === path.length + 1 ? { ...site, siblings: site.siblings?.filter(has) } : site));
  }

  /** `outer` has the types that led to it. */
  private fields(type: ts.Type, path: readonly Step[], outer: readonly ts.Type[]): TypeSite[] {
    const { checker } = this;
    const inner = (part: ts.Type | undefined, ...steps: Step[]): TypeSite[] =>
      part ? this.fields(part, [...path, ...steps], [...outer, type]) : [];
    if (type.flags & ts.TypeFlags.Instantiable) return inner(checker.getBaseConstraintOfType(type));
    if (!(type.flags & ts.TypeFlags.StructuredType) || type.getCallSignatures().length > 0) return [];
    if (outer.includes(type) || path.length + outer.length > TYPE_WALK.depth || ++this.visits > TYPE_WALK.visits)
      return this.doubted(path, undefined, false);
    if (type.isIntersection()) return type.types.flatMap((member) => inner(member));
    if (type.isUnion()) {
      const members = type.types.filter(
        ({ flags }) => flags & (ts.TypeFlags.StructuredType | ts.TypeFlags.Instantiable),
      );
      const lacks = (at: number, site: TypeSite): boolean => {
        const step = site.path[path.length];
        if (typeof step !== "string" || members[at].getProperty(step)) return false;
        const isNumeric = String(Number(step)) === step;
        const mayCover = ({ keyType }: ts.IndexInfo): boolean => isNumeric || !(keyType.flags & ts.TypeFlags.Number);
        return !checker.getIndexInfosOfType(members[at]).some(mayCover);
      };
      return common(
        members.map((member) => inner(member)),
        lacks,
      );
    }
    const { objectFlags } = type as ts.ObjectType;
    const typeArguments =
      objectFlags & ts.ObjectFlags.Reference ? checker.getTypeArguments(type as ts.TypeReference) : [];
    if (checker.isTupleType(type) && !((type as ts.TupleTypeReference).target.combinedFlags & ts.ElementFlags.Variable))
      return typeArguments.flatMap((item, at) => inner(item, at));
    if (checker.isArrayLikeType(type))
      return [
        ...inner(type.getNumberIndexType(), null),
        ...(type.symbol && !isBuiltIn(type.symbol) ? this.doubted(path) : []),
      ];
    if (isBuiltIn(type.symbol) && !(objectFlags & ts.ObjectFlags.Mapped))
      return unplaced(
        typeArguments.flatMap((each) => inner(each)),
        path,
      );
    const unnamed = checker
      .getIndexInfosOfType(type)
      .flatMap(({ type: entry, declaration }) => [
        ...inner(entry),
        ...(declaration ? this.written(declaration.type, path, 0) : this.doubted(path)),
      ]);
    const symbols = checker.getPropertiesOfType(type);
    const siblings = symbols.filter(isDeclared).map((symbol) => this.declared.types.keyOf(symbol));
    const named = symbols
      .filter((symbol) => isData(symbol, type))
      .flatMap((symbol) => {
        const key = this.declared.types.keyOf(symbol);
        return [...this.ofField(symbol, [...path, key], siblings), ...inner(checker.getTypeOfSymbol(symbol), key)];
      });
    // As in `extends Omit<Line, "id">`.
    const borrowed = (type.symbol?.declarations ?? [])
      .flatMap(parentsOf)
      .flatMap((parent) => (path.length < TYPE_WALK.depth ? this.written(parent, path, 0) : []))
      .filter(
        (site) => typeof site.path[path.length] === "string" && !siblings.includes(site.path[path.length] as string),
      )
      .map((site) =>
        site.path.length === path.length + 1
          ? { ...site, siblings: site.siblings?.filter((key) => !siblings.includes(key)) }
          : site,
      );
    return [...unplaced(unnamed, path), ...named, ...borrowed];
  }

  private ofField(symbol: ts.Symbol, path: readonly Step[], siblings: readonly string[]): TypeSite[] {
    const declarations = (symbol.declarations ?? []).filter((node) => !ts.isSetAccessor(node));
    const stated = declarations.flatMap((declaration) => {
      const [node, { initializer }] = [typeNodeOf(declaration), declaration as ts.PropertyDeclaration];
      const own = this.at(declaration, path).map((site) => ({ ...site, siblings }));
      const source = initializer ?? (ts.isPropertyDeclaration(declaration) ? declaration.parent : declaration);
      return [...own, ...(node ? this.written(node, path, 0) : this.doubted(path, source))];
    });
    return isDeclared(symbol) ? stated : declarations.length > 0 ? unplaced(stated, path) : this.doubted(path);
  }
}

/** A field of a mapped type points to the one that gave it its name, but may be another number. */
function isDeclared({ valueDeclaration, flags }: ts.Symbol): boolean {
  return valueDeclaration !== undefined || !(flags & ts.SymbolFlags.Transient);
}

/** Methods are run, and so are a class's getters. Any other type only borrows a getter's name and type. */
function isData({ flags, declarations = [] }: ts.Symbol, owner: ts.Type): boolean {
  const isOfClass = ((owner.symbol?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
  const isRun = isOfClass && declarations.some((node) => ts.isGetAccessor(node) && node.body);
  return !(flags & ts.SymbolFlags.Method) && !isRun;
}
