// The inputs of the function under analysis, as its annotations describe them.
import type { ErrorAnnotation, Requirement } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import { ASSUME } from "../../rules/assumptions";
import { NO_BOUND } from "../../rules/bound";
import { MIRRORED, type Relation } from "../../rules/comparison";
import { range } from "../../rules/range";
import { enter } from "../control/calls";
import { openScope } from "../transfer/variables";
import type { Machine } from "../context/context";
import type { Index } from "../heap/indices";
import { asNumber, type Constraint, judgementAt, limit, quantityOf, refresh } from "../heap/input-numbers";
import { Input, type Trigger } from "../heap/inputs";
import { Cell, type Frame, type Scope } from "../domain/scope";
import type { Value } from "../domain/values";
import { assumeOfNumbers } from "./assumptions";
import { asBound, claimedBound } from "./bounds";
import {
  evaluateOperand,
  freeIndicesIn,
  isFree,
  mentionsResult,
  operandsOf,
  pathsIn,
  patternOf,
  type Place,
  placeOf,
  valuesRelatedTo,
  withFreeIndices,
} from "./operands";

/** Ranges reach through this many relations between inputs, as in `a < b`, `b < c`, `c < 1`. */
const ROUNDS = 3;

export class Entry {
  readonly frame: Frame;
  /** Holds the parameters as they are passed, whatever the body does to them. */
  readonly scope: Scope;
  private readonly requirements: Requirement[];
  private isFiring = false;

  constructor(private readonly m: Machine) {
    const { fn, inputs } = m;
    inputs.parameters.push(...fn.parameters.map(({ shape, binding }) => new Input(shape, binding.name)));
    inputs.receiver = fn.usesThis || fn.thisShape.kind !== "undeclared" ? new Input(fn.thisShape, "this") : undefined;
    for (const root of inputs.roots) root.nonArrays = m.options.nonArrays;
    const receiver = inputs.receiver ? inputs.valueAt(inputs.receiver, []) : m.unsupported(fn.nameSpan, "`this`");
    this.frame = { fn, receiver, result: new Cell(0), own: true };
    const assumed = fn.contract.assumedConditions.filter(
      (requirement) => !operandsOf(requirement).some(mentionsResult),
    );
    this.requirements = [...fn.contract.preconditions, ...assumed];
    const { claims, inputErrors } = fn.contract;
    const isNeeded = fn.prologue.length + this.requirements.length + claims.length + inputErrors.length > 0;
    this.scope =
      (isNeeded ? this.declaring(() => this.bindForGood()) : undefined) ?? openScope(m, m.outermost, [], this.frame);
    inputs.fire = (trigger, indices): void => this.fire(trigger, indices);
  }

  arguments(): Value[] {
    return this.m.inputs.parameters.map((input) => this.m.inputs.valueAt(input, []));
  }

  /** Runs `work` on the inputs as they are passed, and keeps no state. */
  declaring<Result>(work: () => Result): Result | undefined {
    return this.m.with({ pristine: true, inAnnotation: true, recording: false }, () => this.m.aside(work));
  }

  private bindForGood(): Scope {
    const { m } = this;
    const start = m.state.parent!;
    const scope = enter(m, m.outermost, this.frame, this.arguments()).capture();
    for (const cell of m.state.cellsWrittenSince(start)) cell.initial = m.state.read(cell);
    for (const [{ name }, { initial }] of scope.cells) {
      const leaf = initial && !name.startsWith("(") ? asNumber(m, m.state, initial) : undefined;
      if (leaf?.kind === "leaf" && leaf.name !== name) leaf.alias = name;
    }
    return scope;
  }

  /** An input error on a getter or on the rest of a pattern, which would otherwise leave its numbers exact. */
  errorOfNoInput(): ErrorAnnotation | undefined {
    const { m } = this;
    return m.fn.contract.inputErrors.find(({ target }) =>
      this.declaring(() => {
        const value = evaluateOperand(m, target, withFreeIndices(m, this.scope, [target]));
        const isFollowed =
          value.kind === "reference" ? !value.family.escaped : asNumber(m, m.state, value) !== undefined;
        return isFollowed && !placeOf(m, value);
      }),
    );
  }

  /** Applies the annotations to the machine's first state. Gives the one that contradicts the others, if any does. */
  apply(): Requirement | undefined {
    const { m, requirements } = this;
    const { inputErrors, assumedErrors } = m.fn.contract;
    const given = [...inputErrors, ...assumedErrors.filter(({ target }) => !mentionsResult(target))];
    // An input that has an error must be known for one before any range is read off it.
    const errors = given.map((annotation) =>
      this.constrain(annotation.target, { [annotation.measure]: NO_BOUND, assumed: !inputErrors.includes(annotation) }),
    );
    for (const requirement of requirements) this.register(requirement);
    m.inputs.presence.isNeeded = requirements.some(({ indices }) => indices.length > 0);
    const isRelational = (requirement: Requirement): boolean => operandsOf(requirement).flatMap(pathsIn).length > 1;
    for (let round = 0; round < ROUNDS; round++) {
      const contradiction = requirements.find(
        (requirement) => (round === 0 || isRelational(requirement)) && !this.limitPaths(requirement),
      );
      if (contradiction) return contradiction;
    }
    given.forEach((annotation, at) => this.setError(annotation, errors[at]));
    const contradiction = requirements.find((requirement) => !this.relate(requirement));
    for (const [leaf, { input }] of m.inputs.places) {
      leaf.given = { ...m.state.judge(leaf), form: leaf.given.form };
      const quantity = quantityOf(leaf);
      if (quantity) limit(quantity, leaf.given.computed, input);
    }
    return contradiction;
  }

  private isAssumed(requirement: Requirement): boolean {
    return !this.m.fn.contract.preconditions.includes(requirement);
  }

  private placeAt(path: Expression): Place | undefined {
    const { m } = this;
    return this.declaring(() => placeOf(m, evaluateOperand(m, path, withFreeIndices(m, this.scope, [path]))));
  }

  private constrain(path: Expression, parts: Omit<Constraint, "indices">): [Place, Constraint] | undefined {
    const place = this.placeAt(path);
    if (!place) return undefined;
    const constraint = { ...parts, indices: patternOf(this.m, place) };
    place.input.constraints.push(constraint);
    this.refreshUnder(place.input);
    return [place, constraint];
  }

  private refreshUnder(top: Input): void {
    for (const input of top.descendants())
      for (const { leaf, indices } of input.leaves.values()) refresh(this.m, leaf, input, indices);
  }

  /** Notes the inputs that a requirement speaks of, and arranges for it to reach each element that is read. */
  private register(requirement: Requirement): void {
    const paths = operandsOf(requirement).flatMap(pathsIn);
    for (const path of paths) {
      if (this.m.options.range && requirement.kind === "compare") this.constrain(path, { covers: true });
      const free = keysOf(path).map((key) => (key.kind === "variable" && !key.binding.owner ? key.binding : undefined));
      const isPlain =
        paths.length === 1 && operandsOf(requirement).includes(path) && new Set(free).size === free.length;
      const place =
        !isPlain && requirement.indices.length > 0 && requirement.indices.every((index) => free.includes(index))
          ? this.placeAt(path)
          : undefined;
      if (place?.indices.length === free.length) place.input.triggers.push({ requirement, free });
    }
  }

  /** Gives each side that is a path the range that the other side allows it. Gives false if none is left. */
  private limitPaths(requirement: Requirement): boolean {
    const { m } = this;
    const assumed = this.isAssumed(requirement);
    const limitOne = (path: Expression, ranges: Pick<Constraint, "computed" | "exact"> | undefined): boolean => {
      const free = freeIndicesIn(path);
      const isPlain = pathsIn(path)[0] === path && new Set(free).size === free.length;
      const indices = isPlain ? this.placeAt(path)?.indices : undefined;
      if (!indices?.every((index) => index.constant !== undefined || isFree(m, index))) return true;
      const [place] = this.constrain(path, { ...ranges, assumed })!;
      return ranges !== undefined && judgementAt(m, place.input, place.indices) !== undefined;
    };
    if (requirement.kind === "integer") {
      const whole = range(-Infinity, Infinity, 0, 1);
      return limitOne(requirement.operand, { computed: whole, exact: whole });
    }
    const against = (path: Expression, relation: Relation, other: Expression): boolean => {
      if (freeIndicesIn(other).length > 0 || pathsIn(path)[0] !== path) return true;
      const found = this.declaring(() => {
        const number = asNumber(m, m.state, evaluateOperand(m, other, this.scope));
        const isPlain = number && (m.state.judge(number).rests & ASSUME) === 0;
        return isPlain ? { ranges: valuesRelatedTo(m, relation, number) } : undefined;
      });
      return !found || limitOne(path, found.ranges);
    };
    const { left, comparator, right } = requirement;
    return against(left, comparator, right) && against(right, MIRRORED[comparator], left);
  }

  private setError({ measure, bound }: ErrorAnnotation, found: [Place, Constraint] | undefined): void {
    const { m } = this;
    const { polynomial, obstacle } = this.declaring(() => claimedBound(m, bound, this.scope)) ?? {};
    if (obstacle) m.notes.complain({ code: "annotation", span: bound.span, calls: [], message: obstacle });
    if (!found || !polynomial) return;
    const [{ input }, constraint] = found;
    constraint[measure] = asBound(polynomial, "given", 0);
    this.refreshUnder(input);
  }

  /** What ranges alone cannot say goes into the state. */
  private relate(requirement: Requirement): boolean {
    const { m } = this;
    const operands = operandsOf(requirement);
    const paths = operands.flatMap(pathsIn);
    const isInRanges =
      paths.length === 1 && operands.includes(paths[0]) && keysOf(paths[0]).every(({ kind }) => kind !== "variable");
    if (requirement.indices.length > 0 || isInRanges) return true;
    const work = (): void => assumeOfNumbers(m, requirement, this.scope, this.isAssumed(requirement) ? ASSUME : 0);
    return m.with({ pristine: true, recording: false }, () => m.attempt(m.state, work)) !== undefined;
  }

  private fire(trigger: Trigger, indices: readonly Index[]): void {
    const { m } = this;
    const { requirement, free } = trigger;
    const terms = indices.map(({ term, constant }) => (constant === undefined ? term : m.terms.exactly(constant)));
    if (this.isFiring || m.pristine || free.some((binding, at) => binding && !terms[at])) return;
    const scope = openScope(m, this.scope, requirement.indices);
    free.forEach((binding, at) => binding && m.state.write(scope.find(binding)!, terms[at]!));
    this.isFiring = true;
    try {
      m.with({ pristine: true }, () => {
        const readAll = (): unknown => operandsOf(requirement).map((operand) => evaluateOperand(m, operand, scope));
        if (m.inputs.presence.covers(readAll, () => this.fire(trigger, indices)))
          assumeOfNumbers(m, requirement, scope, this.isAssumed(requirement) ? ASSUME : 0);
      });
    } finally {
      this.isFiring = false;
      scope.close();
    }
  }
}

/** The indices of a path, outermost first. */
function keysOf(path: Expression): Expression[] {
  return path.kind !== "member" ? [] : [...keysOf(path.object), ...(path.key.kind === "literal" ? [] : [path.key])];
}
