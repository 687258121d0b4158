import type { InputDescription } from "../../ir/inputs";
import type { Subject } from "../base/request";
import { INPUTS } from "../base/tuning";
import type { Arguments } from "../interpreter/run";
import { modelOf } from "../numbers/doubles";
import type { Context } from "../runtime/context";
import { OMITTED, OtherText, outermostScope } from "../runtime/opaque";
import { ClassValue, isArray, ObjectValue, type Value } from "../runtime/values";
import type { Axis } from "./axis";
import type { Candidate, Choice } from "./candidate";
import { Input, type NumberAt } from "./input";

/** All the inputs of a function. */
export class InputSpace {
  readonly parameters: Input[];
  readonly receiver: Input | undefined;
  /** Whether every number has a finite range. If not, the analysis assumes overflow away. */
  readonly bounded: boolean;

  constructor(
    readonly subject: Subject,
    /** Zero aside, no number may be smaller. */ private readonly least = 0,
  ) {
    const { fn, inputs } = subject;
    const input = (description: InputDescription, name: string): Input =>
      new Input(description, name, name, modelOf(fn).format);
    this.parameters = inputs.parameters.map((description, index) =>
      input(description, fn.parameters[index].binding.name),
    );
    this.receiver = inputs.receiver && input(inputs.receiver, "this");
    this.bounded = this.roots().every(({ description }) => isBounded(description));
  }

  /** Keeps what `partial` has chosen and asks `choose` for the rest. Gives nothing if that is too much. */
  complete(partial: Candidate, choose: (axis: Axis) => Choice): Candidate | undefined {
    const candidate = new Map<Axis, Choice>();
    let parts = 0;
    const visit = (input: Input): boolean => {
      for (const axis of [input.presence, input.axis]) if (axis) candidate.set(axis, partial.get(axis) ?? choose(axis));
      return ++parts <= INPUTS.maxParts && input.partsIn(candidate).every(([, part]) => visit(part));
    };
    return this.roots().every(visit) ? candidate : undefined;
  }

  allows(candidate: Candidate): boolean {
    return (
      this.least === 0 || [...candidate.values()].every(({ value }) => value === 0 || Math.abs(value) >= this.least)
    );
  }

  /** The parameters that the call passes. Only the last ones can be left out, since JSON has no `undefined`. */
  passedIn(candidate: Candidate): Input[] {
    const isNeeded = (input: Input): boolean => input.description.kind !== "unknown" && !input.isAbsentIn(candidate);
    return this.parameters.slice(0, this.parameters.findLastIndex(isNeeded) + 1);
  }

  /** The axes of the numbers that the call shows. */
  numbersIn(candidate: Candidate): Axis[] {
    const within = (input: Input): Axis[] => {
      if (input.isNullIn(candidate)) return [];
      return input.axis?.kind === "number"
        ? [input.axis]
        : input.fieldsIn(candidate).flatMap(([, part]) => within(part));
    };
    return [...(this.receiver ? [this.receiver] : []), ...this.passedIn(candidate)].flatMap(within);
  }

  isRest(input: Input): boolean {
    return this.subject.fn.parameters[this.parameters.indexOf(input)].rest;
  }

  supply<N>(context: Context<N>, candidate: Candidate, numberAt: NumberAt<N>): Arguments<N> {
    const passed = this.passedIn(candidate).length;
    const args = this.parameters.flatMap((input, index) => {
      if (index >= passed && input.isAbsentIn(candidate)) return [undefined];
      const value = valueAt(context, input, candidate, numberAt);
      return this.isRest(input) && isArray(value) ? value.elements : [value];
    });
    return { receiver: this.receiver ? valueAt(context, this.receiver, candidate, numberAt) : OMITTED, args };
  }

  private roots(): Input[] {
    return this.receiver ? [this.receiver, ...this.parameters] : this.parameters;
  }
}

/** The input as a value of the interpreter's. */
export function valueAt<N>(context: Context<N>, input: Input, candidate: Candidate, numberAt: NumberAt<N>): Value<N> {
  const { description } = input;
  const build = (part: Input): Value<N> => valueAt(context, part, candidate, numberAt);
  context.meter.charge(2);
  if (input.isNullIn(candidate)) return null;
  switch (description.kind) {
    case "number":
    case "boolean":
      return input.dataIn(candidate, numberAt) as N | string | boolean;
    case "array":
      return context.array(input.mapElements(candidate, build), description.typed);
    case "object": {
      const isOpen = !context.run.subject.isDriver || description.class !== undefined;
      const object = new ObjectValue<N>(
        isOpen,
        description.class && new ClassValue(description.class, outermostScope()),
      );
      for (const [name, part] of input.partsIn(candidate)) {
        if (part.isAbsentIn(candidate)) object.lacks = [...object.lacks, `${name}`];
        else object.fields.set(`${name}`, build(part));
      }
      return object;
    }
    case "text":
      return input.wordIn(candidate) ?? new OtherText(input.words);
    case "unknown":
      return OMITTED;
  }
}

function isBounded(description: InputDescription): boolean {
  switch (description.kind) {
    case "number":
      return Math.max(-description.lo, description.hi) < Number.MAX_VALUE;
    case "array": {
      const { items, element, length } = description;
      return [...items.values()].every(isBounded) && (items.size >= length.hi || isBounded(element));
    }
    case "object":
      return [...description.fields.values()].every(isBounded);
    default:
      return true;
  }
}
