import type { InputDescription } from "../../ir/inputs";
import type { FormatName } from "../../numeric/format";
import type { Machine } from "../machine/machine";
import type { Invocation } from "../machine/run";
import { ClassValue, isArray, ObjectValue, OMITTED, TEXT, type Value } from "../machine/values";
import { outermostScope } from "../machine/variables";
import { modelOf } from "../numbers/doubles";
import type { Subject } from "../request";
import { type Candidate, type Choice, type Slot, valueOf } from "./slot";

/** No example has more numbers than this. */
export const MAX_SLOTS = 4096;
const MAX_NESTING = 8;

const INTEGER_RANGES: Record<string, [number, number] | undefined> = {
  Int8Array: [-128, 127],
  Uint8Array: [0, 255],
  Uint8ClampedArray: [0, 255],
  Int16Array: [-32768, 32767],
  Uint16Array: [0, 65535],
  Int32Array: [-(2 ** 31), 2 ** 31 - 1],
  Uint32Array: [0, 2 ** 32 - 1],
};

/** An input, or a part of one. Its parts are made when first asked for, since an array may be long. */
export class Place {
  /** For an array, that of its length. */
  readonly slot: Slot | undefined;
  private readonly parts = new Map<string | number, Place>();

  constructor(
    readonly description: InputDescription,
    readonly path: string,
    private readonly group: string,
    private readonly format: FormatName,
    private readonly nesting = 0,
    storedIn?: string,
  ) {
    const whole = { path, group, integer: true, format: "binary64", rp: 0, ap: 0 } as const;
    if (description.kind === "number") {
      const limits = INTEGER_RANGES[storedIn ?? ""];
      const narrow = storedIn === "Float16Array" ? "binary16" : storedIn === "Float32Array" && "binary32";
      this.slot = {
        ...description,
        path,
        group,
        lo: Math.max(description.lo, limits?.[0] ?? -Infinity),
        hi: Math.min(description.hi, limits?.[1] ?? Infinity),
        integer: description.integer || limits !== undefined,
        format: format === "binary64" && narrow ? narrow : format,
      };
    } else if (description.kind === "array") {
      const { lo, hi } = description.length;
      this.slot = { ...whole, kind: "length", path: `${path}.length`, group: `${group}.length`, lo, hi };
    } else if (description.kind === "boolean") this.slot = { ...whole, kind: "boolean", lo: 0, hi: 1 };
  }

  /** Its elements or fields under the lengths of `candidate`, by index or name. */
  partsIn(candidate: Candidate): [string | number, Place][] {
    const { description, slot } = this;
    if (description.kind === "object") {
      return [...description.fields].map(([name, field]) => [name, this.part(name, field)]);
    }
    if (description.kind !== "array" || !slot) return [];
    return Array.from({ length: valueOf(candidate, slot) }, (_, index) => [
      index,
      this.part(index, description.items.get(index) ?? description.element, description.typed),
    ]);
  }

  private part(key: string | number, description: InputDescription, storedIn?: string): Place {
    let part = this.parts.get(key);
    if (!part) {
      const isIndex = typeof key === "number";
      const path = this.path + (isIndex ? `[${key}]` : `.${key}`);
      const group = this.group + (isIndex ? "[i]" : `.${key}`);
      const described: InputDescription = this.nesting < MAX_NESTING ? description : { kind: "unknown" };
      this.parts.set(key, (part = new Place(described, path, group, this.format, this.nesting + 1, storedIn)));
    }
    return part;
  }
}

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
    this.bounded = this.roots().every(({ description }) => isBounded(description, 0));
  }

  /** Keeps what `partial` has chosen and asks `choose` for the rest. Gives nothing if that is too much. */
  complete(partial: Candidate, choose: (slot: Slot) => Choice): Candidate | undefined {
    const candidate = new Map<Slot, Choice>();
    let places = 0;
    const visit = (place: Place): boolean => {
      const { slot } = place;
      if (slot) candidate.set(slot, partial.get(slot) ?? choose(slot));
      if (++places + (slot?.kind === "length" ? valueOf(candidate, slot) : 0) > MAX_SLOTS) return false;
      return place.partsIn(candidate).every(([, part]) => visit(part));
    };
    return this.roots().every(visit) ? candidate : undefined;
  }

  supply<N>(machine: Machine<N>, candidate: Candidate, numberAt: (slot: Slot, choice: Choice) => N): Invocation<N> {
    const build = (place: Place): Value<N> => {
      const { description, slot } = place;
      const choice = slot && candidate.get(slot);
      machine.meter.charge(2);
      switch (description.kind) {
        case "number":
          return slot && choice && numberAt(slot, choice);
        case "boolean":
          return choice?.value === 1;
        case "array": {
          const elements = place.partsIn(candidate).map(([, part]) => build(part));
          return machine.array(elements, description.typed);
        }
        case "object": {
          const object = new ObjectValue<N>(
            true,
            description.class && new ClassValue(description.class, outermostScope()),
          );
          for (const [name, part] of place.partsIn(candidate)) object.fields.set(String(name), build(part));
          return object;
        }
        case "text":
          return TEXT;
        case "unknown":
          return OMITTED;
      }
    };
    const args = this.parameters.flatMap((place, index) => {
      const value = build(place);
      return this.subject.fn.parameters[index].rest && isArray(value) ? value.elements : [value];
    });
    return { receiver: this.receiver ? build(this.receiver) : OMITTED, args };
  }

  private roots(): Place[] {
    return this.receiver ? [this.receiver, ...this.parameters] : this.parameters;
  }
}

function isBounded(description: InputDescription, nesting: number): boolean {
  if (nesting > MAX_NESTING) return true;
  const all = (parts: Iterable<InputDescription>): boolean => [...parts].every((part) => isBounded(part, nesting + 1));
  switch (description.kind) {
    case "number":
      return Math.max(-description.lo, description.hi) < Number.MAX_VALUE;
    case "array": {
      const { items, element, length } = description;
      return all(items.values()) && (items.size >= length.hi || all([element]));
    }
    case "object":
      return all(description.fields.values());
    default:
      return true;
  }
}
