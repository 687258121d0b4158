// The annotations above a function and beside its parameters.
import { quoted, refuse } from "../../annotations/mistakes";
import { type Accuracy, rootOf, type SpecExpr } from "../../annotations/syntax";
import type { Contract } from "../../ir/contract";
import { DOUBLE, isDouble } from "../../numeric/format";
import { emptyContract } from "../emit/build";
import type { Context } from "../emit/context";
import type { FunctionNode } from "../syntax/nodes";
import { impliedNames, impliedResult, lowerBackward, lowerConditions, lowerError } from "./clauses";
import { inheritContracts } from "./inherited";
import { attempt } from "./mistakes";
import { type Site, variableNamed } from "./names";
import { annotationsAt, type Placed } from "./placement";

const NO_RESULT_YET = { refusal: "`@pre` is about what callers pass, so it cannot mention `return`. Use `@assume`." };
const NO_RESULT_IN_BACKWARD = {
  refusal: "`@backward` names inputs, as in `@backward x <= 2u`. It is always about the result.",
};
const NO_RESULT_IN_INPUT = { refusal: "An input's error cannot depend on `return`." };

export function lowerContract(context: Context, node: FunctionNode): Contract {
  const contract = emptyContract();
  const site: Site = { context, scope: context.scopeOf(node)!, declaredBefore: Infinity, result: "result" };
  for (const placed of annotationsAt(context.module, node)) {
    attempt(context, placed, () => addTo(contract, site, placed));
  }
  inheritContracts(context, node, contract);
  const decimal = [...contract.inputErrors, ...contract.claims].find(({ measure }) => measure === "decimal");
  if (decimal && !isDouble(contract.model ?? DOUBLE)) {
    const message =
      "`@decimal` is about JavaScript's own numbers, so it cannot go with this `@model`. Use `@rp x <= u`.";
    context.faults.push({ span: decimal.span, message, spoils: "proofs" });
  }
  // With no body the contract is taken on trust, and it promises nothing once a mistake drops one of its conditions.
  if (!node.body && context.faults.some(({ spoils }) => spoils)) return emptyContract();
  context.claims.push(...contract.claims);
  return contract;
}

function addTo(contract: Contract, site: Site, placed: Placed): void {
  const { annotation } = placed;
  const { content, tag, span } = annotation;
  if (content.kind === "error") addErrors(contract, site, placed, content);
  else if (content.kind === "backward") addBackward(site, placed, content.targets, content.bound);
  else if (content.kind === "model") {
    if (contract.model) refuse(span, "This function already has a `@model`.");
    contract.model = content.model;
  } else if (content.kind === "conditions") {
    const list = tag === "pre" ? contract.preconditions : contract.assumedConditions;
    const where = tag === "pre" ? { ...site, result: NO_RESULT_YET } : site;
    for (const requirement of lowerConditions(where, annotation, content.conditions)) list.push(requirement);
  }
}

/** Whether it names a parameter, or `this`. */
function isPassed(site: Site, name: string): boolean {
  return name === "this" || variableNamed(site, name)?.scope === site.scope;
}

function addBackward(site: Site, { annotation }: Placed, targets: SpecExpr[], bound: SpecExpr): void {
  const claim = lowerBackward({ ...site, result: NO_RESULT_IN_BACKWARD }, annotation, targets, bound);
  for (const { name, span } of targets.map((target) => rootOf(target)!)) {
    if (!isPassed(site, name)) refuse(span, `${quoted(name)} is not a parameter of this function.`);
  }
  site.context.claims.push(claim);
}

function addErrors(contract: Contract, site: Site, { annotation, place }: Placed, content: Accuracy): void {
  const beside = place.kind === "function" && place.part;
  const implied = (): SpecExpr[] =>
    beside ? impliedNames(site.context.module, beside.name) : impliedResult(annotation);
  const entries = (content.targets.length > 0 ? content.targets : implied()).map((target) => {
    const { name, span } = rootOf(target)!;
    const isInput = annotation.tag !== "assume" && name !== "return";
    const lowered = lowerError(isInput ? { ...site, result: NO_RESULT_IN_INPUT } : site, annotation, content, target);
    if (isInput && !isPassed(site, name)) {
      refuse(
        span,
        `${quoted(name)} is not a parameter of this function. Annotate its declaration, or use \`@assume\`.`,
      );
    }
    const list =
      annotation.tag === "assume" ? contract.assumedErrors : isInput ? contract.inputErrors : contract.claims;
    return { list, lowered };
  });
  for (const { list, lowered } of entries) list.push(lowered);
}
