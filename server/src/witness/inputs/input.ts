import type { InputDescription } from "../../ir/inputs";
import { TYPED_ARRAYS, type TypedArrayKind } from "../../ir/typed-arrays";
import type { FormatName } from "../../numeric/format";
import { memo } from "../../text/memo";
import { INPUTS } from "../base/tuning";
import type { Axis } from "./axis";
import { type Candidate, type Choice, valueOf } from "./candidate";

/** Turns a choice into one of a run's numbers. */
export type NumberAt<N> = (axis: Axis, choice: Choice) => N;

export const asPassed: NumberAt<number> = (_, { value }) => value;

/** An input, or a part of one. Its parts are made when first asked for, since an array may be long. */
export class Input {
  /** For an array, that of its length. */
  readonly axis: Axis | undefined;
  /** For an optional input: 0 if it is left out, or `null`. */
  readonly presence: Axis | undefined;
  /** For a text: the strings of its type, or else those that runs have compared it with so far. */
  readonly words: string[] = [];
  private readonly parts = new Map<string | number, Input>();

  constructor(
    readonly description: InputDescription,
    readonly path: string,
    private readonly group: string,
    private readonly format: FormatName,
    private readonly nesting = 0,
    storage: TypedArrayKind = {},
  ) {
    const whole = { path, group, integer: true, format: "binary64", rp: 0, ap: 0 } as const;
    const either = { ...whole, kind: "case", lo: 0, hi: 1 } as const;
    if (description.optional) this.presence = { ...either, path: `${path}?`, group: `${group}?` };
    if (description.kind === "number") {
      const { integers } = storage;
      this.axis = {
        ...description,
        path,
        group,
        lo: Math.max(description.lo, integers?.lo ?? -Infinity),
        hi: Math.min(description.hi, integers?.hi ?? Infinity),
        integer: description.integer || integers !== undefined,
        format: format === "binary64" ? (storage.format ?? format) : format,
      };
    } else if (description.kind === "array") {
      const { lo, hi } = description.length;
      const length = { path: `${path}.length`, group: `${group}.length`, lo, hi: Math.min(hi, INPUTS.maxLength) };
      this.axis = { ...whole, kind: "length", ...length };
    } else if (description.kind === "boolean") this.axis = either;
    else if (description.kind === "text") {
      this.words.push(...(description.values ?? []));
      this.axis = { ...either, hi: description.values ? this.words.length - 1 : INPUTS.maxWords };
    }
  }

  isAbsentIn(candidate: Candidate): boolean {
    return this.description.optional === "undefined" && valueOf(candidate, this.presence!) === 0;
  }

  isNullIn(candidate: Candidate): boolean {
    return this.description.optional === "null" && valueOf(candidate, this.presence!) === 0;
  }

  /** The text that `candidate` chooses, unless that is none of `words`. */
  wordIn(candidate: Candidate): string | undefined {
    return this.axis && this.words[valueOf(candidate, this.axis)];
  }

  /** Its fields, or those of its elements that are chosen one by one, by name or index. */
  partsIn(candidate: Candidate): [string | number, Input][] {
    const { description, axis } = this;
    if (description.kind === "object") {
      return [...description.fields].map(([name, field]) => [name, this.part(name, field)]);
    }
    if (description.kind !== "array" || !axis) return [];
    const length = valueOf(candidate, axis);
    const isShort = length <= INPUTS.maxDistinct || (length === axis.lo && length <= INPUTS.maxDistinctIfRequired);
    const distinct = isShort ? length : Math.min(length, Math.max(0, ...description.items.keys()) + 2);
    return Array.from({ length: distinct }, (_, index) => [
      index,
      this.part(index, description.items.get(index) ?? description.element, description.typed),
    ]);
  }

  /** Something for each element of an array, the repeated ones included. */
  mapElements<T>(candidate: Candidate, make: (element: Input) => T): T[] {
    const parts = this.partsIn(candidate);
    const length = this.axis ? valueOf(candidate, this.axis) : 0;
    return Array.from({ length }, (_, index) => make(parts[Math.min(index, parts.length - 1)][1]));
  }

  /** Its fields, less those that are left out. */
  fieldsIn(candidate: Candidate): [string, Input][] {
    return this.partsIn(candidate).flatMap(([name, part]) => (part.isAbsentIn(candidate) ? [] : [[`${name}`, part]]));
  }

  /** As plain data, which JSON can hold if `numberAt` gives such. */
  dataIn(candidate: Candidate, numberAt: NumberAt<unknown> = asPassed): unknown {
    const { description, axis } = this;
    if (this.isNullIn(candidate)) return null;
    switch (description.kind) {
      case "number":
        return description.isText ? String(valueOf(candidate, axis!)) : numberAt(axis!, candidate.get(axis!)!);
      case "boolean":
        return valueOf(candidate, axis!) === 1;
      case "text": {
        let other = "";
        while (this.words.includes(other)) other += "?";
        return this.wordIn(candidate) ?? other;
      }
      case "array":
        return this.mapElements(candidate, (element) => element.dataIn(candidate, numberAt));
      case "object": {
        const fields = this.fieldsIn(candidate).map(([name, part]) => [name, part.dataIn(candidate, numberAt)]);
        return Object.fromEntries(fields.filter(([, field]) => field !== undefined));
      }
      case "unknown":
        return undefined;
    }
  }

  private part(key: string | number, description: InputDescription, typed = ""): Input {
    return memo(this.parts, key, () => {
      const isIndex = typeof key === "number";
      const path = this.path + (isIndex ? `[${key}]` : `.${key}`);
      const group = this.group + (isIndex ? "[i]" : `.${key}`);
      const described: InputDescription = this.nesting < INPUTS.maxNesting ? description : { kind: "unknown" };
      return new Input(described, path, group, this.format, this.nesting + 1, TYPED_ARRAYS.get(typed));
    });
  }
}
