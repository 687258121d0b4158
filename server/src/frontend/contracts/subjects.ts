// The functions that are analysed and reported on their own. An unnamed callback is part of the one around it.
import { ts } from "ts-morph";
import { groupBy } from "../../text/memo";
import type { SourceModule } from "../modules/source-module";
import { implementationOf, namingOf } from "../syntax/names";
import { type FunctionNode, isFunction, type Owner } from "../syntax/nodes";
import { annotationsAt, type Placed, placementOf } from "./placement";

export type SubjectNode = FunctionNode | ts.SourceFile;

export function isSubject(module: SourceModule, node: ts.Node): node is SubjectNode {
  if (!isFunction(node)) return ts.isSourceFile(node);
  const hasContract = annotationsAt(module, node).some(({ annotation }) => annotation.tag !== "ignore");
  return hasContract || (namingOf(node) !== undefined && implementationOf(node) === node);
}

/** `node` itself, if it is one. */
function subjectAround(module: SourceModule, node: ts.Node): SubjectNode {
  return ts.findAncestor(node, (outer) => isSubject(module, outer)) as SubjectNode;
}

export function annotationsOf(module: SourceModule, subject: Owner): Placed[] {
  return module.derive(annotationsBySubject).get(subject) ?? [];
}

function annotationsBySubject(module: SourceModule): Map<Owner, Placed[]> {
  return groupBy(
    placementOf(module).all.filter(({ place }) => place.kind !== "type"),
    ({ owner }) => subjectAround(module, owner),
  );
}
