// The inputs of the function under analysis, as its annotations describe them.
import { freeIndicesIn, mentionsResult, operandsOf, pathsIn } from "../../ir/annotation-parts";
import type { ErrorAnnotation, Requirement } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import { ASSUME } from "../../rules/assumptions";
import { NO_BOUND } from "../../rules/bound";
import { MIRRORED, type Relation } from "../../rules/comparison";
import { exactNumber } from "../../rules/judgement";
import { INTEGERS, range } from "../../rules/range";
import { causeAt, unsupported } from "../context/context";
import { constantIndex, type Index } from "../domain/indices";
import { type Constraint, Input } from "../domain/input";
import { ELEMENTS } from "../domain/objects";
import { Cell, type Frame, type Scope } from "../domain/scope";
import { RELATION_ROUNDS } from "../domain/tuning";
import { alternativesOf, inputOf, type Value } from "../domain/values";
import type { HeapContext } from "../heap/heap";
import {
  asNumber,
  judgementAt,
  limit,
  limitPasses,
  LONGEST_ARRAY,
  quantityOf,
  refreshUnder,
} from "../heap/input-numbers";
import { type ElementPrecondition, type InputPlace, inputValue } from "../heap/inputs";
import { allocate, put } from "../heap/store";
import type { Evaluator } from "../transfer/evaluator";
import { enter, openScope } from "../transfer/variables";
import { assumeOfNumbers, errorConstraint } from "./assumptions";
import { asBound, type ClaimedBound, claimedBound } from "./bounds";
import { contractsOfMakers } from "./makers";
import { evaluateAtAnyIndex, evaluateOperand, isFree, patternOf, placeOf, valuesRelatedTo } from "./operands";

export class Entry {
  readonly frame: Frame;
  /** Holds the parameters as they are passed, whatever the body does to them. */
  readonly scope: Scope;
  private readonly requirements: Requirement[];
  private readonly assumed: Requirement[];
  private readonly inputErrors: ErrorAnnotation[];
  /** Reads the inputs as they are passed, and reports nothing. */
  private readonly cx: Evaluator;

  constructor(body: Evaluator) {
    const cx = (this.cx = body.with({ asPassed: true, inAnnotation: true, recording: false }));
    const { fn } = cx;
    const { inputs } = cx.heap;
    inputs.parameters.push(...fn.parameters.map(({ shape, binding }) => new Input(shape, binding.name)));
    inputs.receiver = fn.usesThis || fn.thisShape.kind !== "undeclared" ? new Input(fn.thisShape, "this") : undefined;
    const makers = contractsOfMakers(cx);
    for (const root of inputs.roots) root.nonArrays = cx.options.nonArrays;
    const receiver = inputs.receiver ? inputValue(cx, inputs.receiver, []) : unsupported(cx, fn.nameSpan, "`this`");
    this.frame = { fn, receiver, result: new Cell(0), own: true };
    const assumed = fn.contract.assumedConditions.filter(
      (requirement) => !operandsOf(requirement).some(mentionsResult),
    );
    this.assumed = assumed;
    this.inputErrors = [...fn.contract.inputErrors, ...makers.inputErrors];
    this.requirements = [
      ...fn.contract.preconditions.filter(({ mayLapse }) => !mayLapse),
      ...makers.preconditions,
      ...assumed,
    ];
    const { inputErrors, unknownErrors } = fn.contract;
    const isNeeded = [fn.prologue, this.requirements, fn.claims, inputErrors, unknownErrors].some(
      ({ length }) => length > 0,
    );
    this.scope =
      (isNeeded ? cx.paths.aside(() => this.bindForGood()) : undefined) ??
      openScope(cx, cx.heap.outermost, [], this.frame);
  }

  arguments(cx = this.cx): Value[] {
    return cx.heap.inputs.parameters.map((input) => inputValue(cx, input, []));
  }

  /** How many arguments were passed is not known, nor what follows those that have a name. */
  argumentsObject(cx = this.cx): Value {
    const { nameSpan, parameters } = cx.fn;
    const object = allocate(cx, "array", nameSpan);
    object.filling = unsupported(cx, nameSpan, "an argument that no parameter names");
    this.arguments(cx).forEach(
      (value, at) => parameters[at].rest || put(cx, object.store(ELEMENTS), [constantIndex(at)], value),
    );
    put(cx, object.store("length"), [], cx.terms.leaf(exactNumber(range(0, LONGEST_ARRAY, 0, 1))));
    return object.reference();
  }

  /** A bound, in the inputs as they are passed. */
  boundOf({ bound }: Pick<ErrorAnnotation, "bound">): ClaimedBound {
    return this.cx.paths.aside(() => claimedBound(this.cx, bound, this.scope)) ?? { assumptions: 0 };
  }

  /** Binds the parameters in every state, as the initial contents of their cells. */
  private bindForGood(): Scope {
    const { cx } = this;
    const start = cx.state.parent!;
    const scope = enter(cx, cx.heap.outermost, this.frame, this.arguments(), () => this.argumentsObject()).capture();
    for (const cell of cx.state.cellsWrittenSince(start)) cell.initial = cx.state.read(cell);
    for (const [{ name }, { initial }] of scope.cells) {
      const leaf = initial && !name.startsWith("(") ? asNumber(cx, cx.state, initial) : undefined;
      if (leaf?.kind === "leaf" && leaf.name !== name) leaf.alias = name;
      for (const input of initial && !name.startsWith("(") ? alternativesOf(initial).map(inputOf) : [])
        if (input?.dimensions === 0 && input.root.path().startsWith("(")) input.alias = name;
    }
    return scope;
  }

  /** An input error on a getter or on the rest of a pattern, which would otherwise leave its numbers exact. */
  errorOfNoInput(): ErrorAnnotation | undefined {
    const { cx } = this;
    return cx.fn.contract.inputErrors.find(({ target }) =>
      cx.paths.aside(() => {
        const value = evaluateAtAnyIndex(cx, target, this.scope);
        const isFollowed =
          value.kind === "reference" ? !value.object.escaped : asNumber(cx, cx.state, value) !== undefined;
        return isFollowed && !placeOf(cx, value);
      }),
    );
  }

  /** Applies the annotations to the first state. Gives the one that contradicts the others, if any does. */
  apply(): Requirement | undefined {
    const { cx, requirements, inputErrors } = this;
    const { assumedErrors } = cx.fn.contract;
    const given = [...inputErrors, ...assumedErrors.filter(({ target }) => !mentionsResult(target))];
    // An input that has an error must be known for one before any range is read off it.
    const errors = given.map((annotation) =>
      this.constrain(annotation.target, {
        ...errorConstraint(annotation, NO_BOUND),
        assumed: !inputErrors.includes(annotation),
      }),
    );
    for (const { target, span, why } of cx.fn.contract.unknownErrors) {
      const message = `${why} Give its error above this function, with \`@decimal\`, \`@rp\` or \`@ap\`.`;
      this.constrain(target, { rp: NO_BOUND, causes: [causeAt(cx, "unsupported", span, message)] });
    }
    for (const requirement of requirements) this.register(requirement);
    cx.heap.inputs.presence.isNeeded = requirements.some(({ indices }) => indices.length > 0);
    const isRelational = (requirement: Requirement): boolean => operandsOf(requirement).flatMap(pathsIn).length > 1;
    for (let round = 0; round < RELATION_ROUNDS; round++) {
      const contradiction = requirements.find(
        (requirement) => (round === 0 || isRelational(requirement)) && !this.limitPaths(requirement),
      );
      if (contradiction) return contradiction;
    }
    given.forEach((annotation, at) => this.setError(annotation, errors[at]));
    const contradiction = requirements.find((requirement) => !this.relate(requirement));
    for (const [leaf, { input }] of cx.heap.inputs.places) {
      leaf.given = { ...cx.state.judge(leaf), form: leaf.given.form };
      const quantity = quantityOf(leaf);
      if (quantity) limit(quantity, leaf.given.computed, input);
      limitPasses(leaf, input);
    }
    cx.heap.inputs.areDescribed = true;
    return contradiction;
  }

  private assume(cx: Evaluator, requirement: Requirement, scope: Scope): void {
    assumeOfNumbers(cx, requirement, scope, this.isAssumed(requirement) ? ASSUME : 0);
  }

  private isAssumed(requirement: Requirement): boolean {
    return this.assumed.includes(requirement);
  }

  placeAt(path: Expression): InputPlace | undefined {
    const { cx } = this;
    return cx.paths.aside(() => placeOf(cx, evaluateAtAnyIndex(cx, path, this.scope)));
  }

  private constrain(path: Expression, parts: Omit<Constraint, "indices">): [InputPlace, Constraint] | undefined {
    const place = this.placeAt(path);
    if (!place) return undefined;
    const constraint = { ...parts, indices: patternOf(this.cx, place) };
    place.input.constraints.push(constraint);
    refreshUnder(this.cx, place.input);
    return [place, constraint];
  }

  /** Notes the inputs that a requirement speaks of, and arranges for it to reach each element that is read. */
  private register(requirement: Requirement): void {
    const paths = operandsOf(requirement).flatMap(pathsIn);
    for (const path of paths) {
      const input = paths.length > 1 ? this.placeAt(path)?.input : undefined;
      if (input?.shape.kind === "undeclared" && !input.isLength) {
        this.cx.heap.inputs.related.push(input);
        input.hasParts ||= this.cx.options.holders?.has(input.path()) ?? false;
      }
      if (this.cx.options.range && requirement.kind === "compare") this.constrain(path, { covers: true });
      const free = keysOf(path).map((key) => (key.kind === "variable" && !key.binding.owner ? key.binding : undefined));
      const isPlain =
        paths.length === 1 && operandsOf(requirement).includes(path) && new Set(free).size === free.length;
      const place =
        !isPlain && requirement.indices.length > 0 && requirement.indices.every((index) => free.includes(index))
          ? this.placeAt(path)
          : undefined;
      if (place?.indices.length !== free.length) continue;
      const { elementPreconditions } = this.cx.heap.inputs;
      const apply: ElementPrecondition = (reader, indices) => this.applyToElement(reader, requirement, free, indices);
      elementPreconditions.set(place.input, [...(elementPreconditions.get(place.input) ?? []), apply]);
    }
  }

  /** Gives each side that is a path the range that the other side allows it. Gives false if none is left. */
  private limitPaths(requirement: Requirement): boolean {
    const { cx } = this;
    const assumed = this.isAssumed(requirement);
    const limitOne = (path: Expression, ranges: Pick<Constraint, "computed" | "exact"> | undefined): boolean => {
      const free = freeIndicesIn(path);
      const isPlain = pathsIn(path)[0] === path && new Set(free).size === free.length;
      const indices = isPlain ? this.placeAt(path)?.indices : undefined;
      if (!indices?.every((index) => index.constant !== undefined || isFree(cx, index))) return true;
      const [place] = this.constrain(path, { ...ranges, assumed, inherited: !!requirement.inheritedFrom })!;
      return ranges !== undefined && judgementAt(cx, place.input, place.indices) !== undefined;
    };
    if (requirement.kind === "integer") return limitOne(requirement.operand, { computed: INTEGERS, exact: INTEGERS });
    const against = (path: Expression, relation: Relation, other: Expression): boolean => {
      if (freeIndicesIn(other).length > 0 || pathsIn(path)[0] !== path) return true;
      const found = cx.paths.aside(() => {
        const number = asNumber(cx, cx.state, evaluateOperand(cx, other, this.scope));
        const isPlain = number && (cx.state.judge(number).assumptions & ASSUME) === 0;
        return isPlain ? { ranges: valuesRelatedTo(cx, relation, number) } : undefined;
      });
      return !found || limitOne(path, found.ranges);
    };
    const { left, comparator, right } = requirement;
    return against(left, comparator, right) && against(right, MIRRORED[comparator], left);
  }

  private setError(annotation: ErrorAnnotation, found: [InputPlace, Constraint] | undefined): void {
    const { cx } = this;
    const { measure, bound } = annotation;
    if (measure === "decimal") return;
    const { polynomial, size, obstacle } = this.boundOf(annotation);
    if (obstacle) cx.findings.complain({ code: "annotation", span: bound.span, calls: [], message: obstacle });
    if (!found || !polynomial) return;
    const [{ input }, constraint] = found;
    constraint[measure] = asBound(polynomial, "given", 0);
    constraint.size = size;
    refreshUnder(this.cx, input);
  }

  /** What ranges alone cannot say goes into the state. */
  private relate(requirement: Requirement): boolean {
    const { cx } = this;
    const operands = operandsOf(requirement);
    const paths = operands.flatMap(pathsIn);
    const isInRanges =
      paths.length === 1 && operands.includes(paths[0]) && keysOf(paths[0]).every(({ kind }) => kind !== "variable");
    if (requirement.indices.length > 0 || isInRanges) return true;
    const work = (): void => this.assume(cx.with({ inAnnotation: false }), requirement, this.scope);
    return cx.paths.attempt(cx.state, work) !== undefined;
  }

  /** `free` has the requirement's free index at each position of the element's path, where there is one. */
  private applyToElement(
    reader: HeapContext,
    requirement: Requirement,
    free: readonly (Binding | undefined)[],
    indices: readonly Index[],
  ): void {
    // The requirement's own reads do not apply it again.
    if (reader.mode.asPassed) return;
    const cx = this.cx.with({ ...reader.mode, asPassed: true });
    const terms = indices.map(({ term, constant }) => (constant === undefined ? term : cx.terms.exactly(constant)));
    if (free.some((binding, at) => binding && !terms[at])) return;
    const scope = openScope(cx, this.scope, requirement.indices);
    free.forEach((binding, at) => binding && cx.state.write(scope.find(binding)!, terms[at]!));
    try {
      const readAll = (probe: Evaluator): unknown =>
        operandsOf(requirement).map((operand) => evaluateOperand(probe, operand, scope));
      const retry = (later: HeapContext): void => this.applyToElement(later, requirement, free, indices);
      if (cx.heap.inputs.presence.covers(cx, readAll, retry)) this.assume(cx, requirement, scope);
    } finally {
      scope.close();
    }
  }
}

/** The indices of a path, outermost first. */
function keysOf(path: Expression): Expression[] {
  return path.kind !== "member" ? [] : [...keysOf(path.object), ...(path.key.kind === "literal" ? [] : [path.key])];
}
