import type { InputDescription } from "../../ir/inputs";
import type { Machine } from "../machine/machine";
import type { Invocation } from "../machine/run";
import { ClassValue, isArray, ObjectValue, OMITTED, OtherText, type Value } from "../machine/values";
import { outermostScope } from "../machine/variables";
import { modelOf } from "../numbers/doubles";
import type { Subject } from "../request";
import { Place } from "./place";
import { type Candidate, type Choice, type Slot, valueOf } from "./slot";

/** No example has more different numbers than this. */
const MAX_SLOTS = 4096;

export type NumberAt<N> = (slot: Slot, choice: Choice) => N;

/** All the inputs of a function. */
export class InputSpace {
  readonly parameters: Place[];
  readonly receiver: Place | undefined;
  /** Whether every number has a finite range. If not, the analysis assumes overflow away. */
  readonly bounded: boolean;

  constructor(readonly subject: Subject) {
    const { fn, inputs } = subject;
    const place = (description: InputDescription, name: string): Place =>
      new Place(description, name, name, modelOf(fn).format);
    this.parameters = inputs.parameters.map((description, index) =>
      place(description, fn.parameters[index].binding.name),
    );
    this.receiver = inputs.receiver && place(inputs.receiver, "this");
    this.bounded = this.roots().every(({ description }) => isBounded(description));
  }

  /** Keeps what `partial` has chosen and asks `choose` for the rest. Gives nothing if that is too much. */
  complete(partial: Candidate, choose: (slot: Slot) => Choice): Candidate | undefined {
    const candidate = new Map<Slot, Choice>();
    let places = 0;
    const visit = (place: Place): boolean => {
      for (const slot of [place.presence, place.slot]) if (slot) candidate.set(slot, partial.get(slot) ?? choose(slot));
      return ++places <= MAX_SLOTS && place.partsIn(candidate).every(([, part]) => visit(part));
    };
    return this.roots().every(visit) ? candidate : undefined;
  }

  /** The parameters that the call passes. Only the last ones can be left out, since JSON has no `undefined`. */
  passedIn(candidate: Candidate): Place[] {
    const isNeeded = (place: Place): boolean => place.description.kind !== "unknown" && !place.isAbsentIn(candidate);
    return this.parameters.slice(0, this.parameters.findLastIndex(isNeeded) + 1);
  }

  /** The slots of the numbers that the call shows. */
  numbersIn(candidate: Candidate): Slot[] {
    const within = (place: Place): Slot[] => {
      if (place.isNullIn(candidate)) return [];
      return place.slot?.kind === "number"
        ? [place.slot]
        : place.fieldsIn(candidate).flatMap(([, part]) => within(part));
    };
    return [...(this.receiver ? [this.receiver] : []), ...this.passedIn(candidate)].flatMap(within);
  }

  isRest(place: Place): boolean {
    return this.subject.fn.parameters[this.parameters.indexOf(place)].rest;
  }

  supply<N>(machine: Machine<N>, candidate: Candidate, numberAt: NumberAt<N>): Invocation<N> {
    const passed = this.passedIn(candidate).length;
    const args = this.parameters.flatMap((place, index) => {
      if (index >= passed && place.isAbsentIn(candidate)) return [undefined];
      const value = valueAt(machine, place, candidate, numberAt);
      return this.isRest(place) && isArray(value) ? value.elements : [value];
    });
    return { receiver: this.receiver ? valueAt(machine, this.receiver, candidate, numberAt) : OMITTED, args };
  }

  private roots(): Place[] {
    return this.receiver ? [this.receiver, ...this.parameters] : this.parameters;
  }
}

export function valueAt<N>(machine: Machine<N>, place: Place, candidate: Candidate, numberAt: NumberAt<N>): Value<N> {
  const { description, slot } = place;
  const build = (part: Place): Value<N> => valueAt(machine, part, candidate, numberAt);
  machine.meter.charge(2);
  if (place.isNullIn(candidate)) return null;
  switch (description.kind) {
    case "number":
      return numberAt(slot!, candidate.get(slot!)!);
    case "boolean":
      return valueOf(candidate, slot!) === 1;
    case "array":
      return machine.array(place.mapElements(candidate, build), description.typed);
    case "object": {
      const object = new ObjectValue<N>(true, description.class && new ClassValue(description.class, outermostScope()));
      for (const [name, part] of place.partsIn(candidate)) {
        if (part.isAbsentIn(candidate)) object.lacks = [...object.lacks, `${name}`];
        else object.fields.set(`${name}`, build(part));
      }
      return object;
    }
    case "text":
      return place.wordIn(candidate) ?? new OtherText(place.words);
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
