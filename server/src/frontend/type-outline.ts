// What an editor needs to know of the alias or field that a comment is about.
import { ts } from "ts-morph";
import { placementOf, typeCommentedBy } from "./contracts/placement";
import type { SourceModule } from "./modules/source-module";
import type { OutlineAnnotation } from "./outline";
import { nameOf } from "./syntax/nodes";

export interface TypeOutline {
  kind: "alias" | "field";
  name: string;
  /** The fields that its annotations may name, less those that are plainly no numbers. */
  fields: string[];
  annotations: Pick<OutlineAnnotation, "tag" | "span">[];
}

const NO_NUMBERS = [ts.SyntaxKind.StringKeyword, ts.SyntaxKind.BooleanKeyword, ts.SyntaxKind.FunctionType];

/** The comment at `offset` need not hold an annotation yet. */
export function typeOutlineAt(module: SourceModule, offset: number): TypeOutline | undefined {
  const comment = module.parsed.comments.find(({ start, end }) => start < offset && offset <= end);
  const node = comment && (typeCommentedBy(module, comment) as ts.NamedDeclaration | undefined);
  if (!node) return undefined;
  const isAlias = ts.isTypeAliasDeclaration(node);
  const members: readonly ts.Node[] = isAlias ? [] : (node.parent as ts.InterfaceDeclaration).members;
  return {
    kind: isAlias ? "alias" : "field",
    name: nameOf(node.name) ?? "value",
    fields: members.flatMap((member) => {
      const isField = ts.isPropertySignature(member) || ts.isPropertyDeclaration(member);
      return (isField && !(member.type && NO_NUMBERS.includes(member.type.kind)) && nameOf(member.name)) || [];
    }),
    annotations: placementOf(module)
      .onTypes.filter(({ place }) => place.node === node)
      .map(({ annotation: { tag, span } }) => ({ tag, span })),
  };
}
