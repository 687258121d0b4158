// One function of a file: what the analysis finds, put together with what is wrong with its annotations.
import { rootOf, type SpecExpr } from "../annotations/syntax";
import type { Placed } from "../frontend/contracts/placement";
import { emptyContract } from "../frontend/emit/build";
import type { Fault } from "../frontend/emit/context";
import type { Subject } from "../frontend/subject";
import { accuracyText } from "../ir/annotation-parts";
import { DOUBLE, roundoff } from "../numeric/format";
import { analyseFunction } from "./analyse-function";
import type { AnalysisOptions, Claim, Diagnostic, Findings, FunctionAnalysis, ValueInfo, Written } from "./analysis";
import { failureOf } from "./failure";
import { isAnnotated } from "./ignores";

/** Never throws. */
export function analyseSubject(subject: Subject, options: AnalysisOptions): FunctionAnalysis {
  const { name, span, nameSpan, annotations } = subject;
  return {
    name,
    span,
    nameSpan,
    annotated: isAnnotated(subject),
    preconditions: [
      ...annotations.filter(isPrecondition).map((each) => givenBy(subject, each)),
      ...inheritedBy(subject),
    ],
    assumptions: annotations.filter(({ annotation }) => annotation.tag === "assume").map(writtenOf),
    ignores: annotations.flatMap((placed) => {
      const { content, prose } = placed.annotation;
      return content.kind === "ignore"
        ? content.codes.map(({ code }) => ({ ...writtenOf(placed), code, reason: prose }))
        : [];
    }),
    ...findingsOf(subject, options),
  };
}

function writtenOf({ annotation: { tag, span, body } }: Placed): Written {
  return { span, text: ["rp", "ap", "decimal", "model"].includes(tag) ? `${tag} ${body}`.trim() : body };
}

/** In `@decimal a, return 2`, `return` is a claim and no part of what is given. */
function givenBy({ module }: Subject, placed: Placed): Written {
  const { content, span } = placed.annotation;
  if (content.kind !== "error" || content.targets.every(isInput)) return writtenOf(placed);
  const inputs = content.targets.filter(isInput).map((target) => module.text(target.span));
  const bound = content.measure === "decimal" ? content.places : content.bound;
  return { span, text: accuracyText(content.measure, inputs.join(", "), bound ? module.text(bound.span) : "") };
}

function isInput(target: SpecExpr): boolean {
  return rootOf(target)?.name !== "return";
}

/** What its inputs' types say, in its own names. The analysis reports a failure to work that out. */
function inheritedBy({ ir, isBroken }: Subject): Written[] {
  try {
    const { preconditions, inputErrors } = isBroken ? emptyContract() : ir.contract;
    const errors = inputErrors.map((each) => ({
      ...each,
      text: accuracyText(each.measure, each.targetText, each.boundText),
    }));
    return [...preconditions, ...errors].flatMap(({ span, text, inheritedFrom }) =>
      inheritedFrom ? [{ span, text, inheritedFrom }] : [],
    );
  } catch {
    return [];
  }
}

function isPrecondition({ annotation: { tag, content }, place }: Placed): boolean {
  if (tag !== "rp" && tag !== "ap" && tag !== "decimal") return tag === "pre" || tag === "model";
  if (place.kind !== "function" || content.kind !== "error") return false;
  return content.targets.length > 0 ? content.targets.some(isInput) : place.part !== undefined;
}

function findingsOf(subject: Subject, options: AnalysisOptions): Findings {
  let undecided: Claim[] = [];
  try {
    undecided = undecidedClaims(subject);
    // The syntax error is the one cause, and the file reports it.
    if (subject.isBroken) return nothingFound(undecided, []);
    const faults = subject.faults();
    const mistakes = faults.map(({ spoils, ...mistake }): Diagnostic => ({
      code: "annotation",
      ...mistake,
      related: [],
    }));
    // An annotation that fits nowhere is no reason to look into all the code at the top level.
    const isIdle =
      subject.isModule && mistakes.length > 0 && subject.annotations.every(({ place }) => place.kind === "nowhere");
    if (isIdle) return nothingFound([], mistakes);
    const findings = discounted(analyseFunction(subject, options), faults);
    return { ...findings, diagnostics: [...mistakes, ...findings.diagnostics] };
  } catch (error) {
    return nothingFound(undecided, [failureOf(error, subject.nameSpan, `\`${subject.name}\``)]);
  }
}

function undecidedClaims({ ir, annotations }: Subject): Claim[] {
  return (annotations.length > 0 ? ir.claims : []).map(({ span, measure, targetText, bound, boundText }) => ({
    span,
    boundSpan: bound.span,
    kind: measure,
    target: targetText,
    boundText,
    claimed: null,
    verdict: "unproved",
    assumes: [],
    inferred: null,
  }));
}

function nothingFound(claims: Claim[], diagnostics: Diagnostic[]): Findings {
  return { roundoff: roundoff(DOUBLE), inputs: [], results: [], usesFloats: false, claims, diagnostics, facts: [] };
}

/** Takes back what was found only because an annotation had to be dropped. Its mistake is the one diagnostic. */
function discounted(findings: Findings, faults: Fault[]): Findings {
  if (!faults.some(({ spoils }) => spoils)) return findings;
  const spoiler = faults.find(({ spoils }) => spoils === "proofs");
  const claims = findings.claims.map((claim): Claim => {
    if (claim.verdict === "proved" && !spoiler) return claim;
    return {
      ...claim,
      verdict: "unproved",
      assumes: [],
      witness: undefined,
      inferred: spoiler ? null : claim.inferred,
    };
  });
  const diagnostics = findings.diagnostics.filter(({ code }) => code === "annotation" || code === "limit");
  if (!spoiler) return { ...findings, claims, diagnostics };
  const loss: ValueInfo["loss"] = {
    code: "annotation",
    span: spoiler.span,
    message: `An annotation of this function has a mistake. ${spoiler.message}`,
  };
  const unbounded = <Value extends ValueInfo>(value: Value): Value => ({
    ...value,
    range: [null, null],
    rp: null,
    ap: null,
    places: undefined,
    printsCleanly: undefined,
    shares: undefined,
    loss,
  });
  return {
    ...findings,
    claims,
    diagnostics,
    results: findings.results.map(unbounded),
    facts: findings.facts.map(unbounded),
  };
}
