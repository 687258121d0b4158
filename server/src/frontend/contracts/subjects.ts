// The functions that are analysed and reported on their own. An unnamed callback is part of the one around it.
import { ts } from "ts-morph";
import { memo } from "../base/memo";
import type { SourceModule } from "../modules/source-module";
import { implementationOf, namingOf } from "../syntax/names";
import { type FunctionNode, isFunction, type Owner } from "../syntax/nodes";
import { type Placed, placementOf } from "./placement";

export type SubjectNode = FunctionNode | ts.SourceFile;

export function isSubject(module: SourceModule, node: ts.Node): node is SubjectNode {
  if (!isFunction(node)) return ts.isSourceFile(node);
  const hasContract = placementOf(module)
    .byNode.get(node)
    ?.some(({ annotation }) => annotation.tag !== "ignore");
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
  const table = new Map<Owner, Placed[]>();
  for (const placed of placementOf(module).all) memo(table, subjectAround(module, placed.owner), () => []).push(placed);
  return table;
}

/** Those of its unnamed callbacks that hold annotations. */
export function callbacksAnsweredBy(module: SourceModule, subject: Owner): Owner[] {
  return [...new Set(annotationsOf(module, subject).map(({ owner }) => owner))].filter((owner) => owner !== subject);
}
