import type { InputDescription } from "../../ir/inputs";
import type { FormatName } from "../../numeric/format";
import { type Candidate, type Slot, valueOf } from "./slot";

const MAX_NESTING = 8;
/** An array longer than this repeats its second element, `[a, b, b, …]`, so that it is cheap to vary and to write. */
const MAX_DISTINCT = 64;
/** Unless it has to be that long, up to this length. */
const MAX_DISTINCT_IF_REQUIRED = 1024;
const MAX_LENGTH = 100_000;
/** A text is one of the first so many strings that the code compares it with, or none of them. */
const MAX_WORDS = 7;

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
  /** For an optional input: 0 if it is left out, or `null`. */
  readonly presence: Slot | undefined;
  /** For a text: the strings that runs have compared it with so far. */
  readonly words: string[] = [];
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
    const choice = { ...whole, kind: "choice", lo: 0, hi: 1 } as const;
    if (description.optional) this.presence = { ...choice, path: `${path}?`, group: `${group}?` };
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
      const length = { path: `${path}.length`, group: `${group}.length`, lo, hi: Math.min(hi, MAX_LENGTH) };
      this.slot = { ...whole, kind: "length", ...length };
    } else if (description.kind === "boolean") this.slot = choice;
    else if (description.kind === "text") this.slot = { ...choice, hi: MAX_WORDS };
  }

  isAbsentIn(candidate: Candidate): boolean {
    return this.description.optional === "undefined" && valueOf(candidate, this.presence!) === 0;
  }

  isNullIn(candidate: Candidate): boolean {
    return this.description.optional === "null" && valueOf(candidate, this.presence!) === 0;
  }

  /** The text that `candidate` chooses, unless that is none of `words`. */
  wordIn(candidate: Candidate): string | undefined {
    return this.slot && this.words[valueOf(candidate, this.slot)];
  }

  /** Its fields, or those of its elements that are chosen one by one, by name or index. */
  partsIn(candidate: Candidate): [string | number, Place][] {
    const { description, slot } = this;
    if (description.kind === "object") {
      return [...description.fields].map(([name, field]) => [name, this.part(name, field)]);
    }
    if (description.kind !== "array" || !slot) return [];
    const length = valueOf(candidate, slot);
    const isShort = length <= MAX_DISTINCT || (length === slot.lo && length <= MAX_DISTINCT_IF_REQUIRED);
    const distinct = isShort ? length : Math.min(length, Math.max(0, ...description.items.keys()) + 2);
    return Array.from({ length: distinct }, (_, index) => [
      index,
      this.part(index, description.items.get(index) ?? description.element, description.typed),
    ]);
  }

  /** Something for each element of an array, the repeated ones included. */
  mapElements<T>(candidate: Candidate, make: (element: Place) => T): T[] {
    const parts = this.partsIn(candidate);
    const length = this.slot ? valueOf(candidate, this.slot) : 0;
    return Array.from({ length }, (_, index) => make(parts[Math.min(index, parts.length - 1)][1]));
  }

  /** Its fields, less those that are left out. */
  fieldsIn(candidate: Candidate): [string, Place][] {
    return this.partsIn(candidate).flatMap(([name, part]) => (part.isAbsentIn(candidate) ? [] : [[`${name}`, part]]));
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
