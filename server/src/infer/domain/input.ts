// One of the function's inputs. Its parts are made when first read, so with no declared type it takes its shape from its use.
import type { Shape } from "../../ir/shape";
import type { Bound } from "../../rules/bound";
import type { Cause } from "../../rules/causes";
import type { DecimalSpelling } from "../../rules/decimals";
import type { Range } from "../../rules/range";
import { type Condition, unknown } from "./condition";
import { type Index, keyOfAll } from "./indices";
import { ELEMENTS, type Part, SummaryObject } from "./objects";
import type { State } from "./state";
import type { Leaf, Size } from "./term";
import type { ClassValue } from "./values";

const UNDECLARED: Shape = { kind: "undeclared" };

/** Part of what one annotation says of every number at or under a path. */
export interface Constraint {
  /** `undefined` stands for every index. */
  readonly indices: readonly (Index | undefined)[];
  computed?: Range;
  exact?: Range;
  rp?: Bound;
  ap?: Bound;
  /** The same absolute error, where it is given in the size of other numbers. */
  size?: Size;
  /** It stands for a decimal. `rp` is then set too, as for any input with an error. */
  readonly spelling?: DecimalSpelling;
  /** A `@pre` speaks of its value, so `--range` does not apply. */
  readonly covers?: boolean;
  readonly assumed?: boolean;
  /** It comes from a type, so it does not say that the input is a number. */
  readonly inherited?: boolean;
  /** Why it has an error that is not known, unless another constraint gives one. */
  readonly causes?: readonly Cause[];
}

/** A path into the inputs, with its indices left open: `p.x`, `rows[i][j]`. */
export class Input {
  readonly object: SummaryObject;
  readonly children = new Map<Part, Input>();
  /** What the annotations say of every number at or under it. */
  readonly constraints: Constraint[] = [];
  readonly leaves = new Map<string, { readonly leaf: Leaf; readonly indices: readonly Index[] }>();
  readonly isLength: boolean;
  usedAsNumber = false;
  /** For a string. `numbersRead` has what it was read as, by reader and indices. */
  isReadAsNumber = false;
  readonly numbersRead = new Map<string, Leaf>();
  /** The name that a pattern gives it, if it has parts. */
  alias: string | undefined;
  /** It has no declared type, but is known to be no number. */
  hasParts = false;
  /** What is given of each of its numbers, once the annotations are read and if they treat all alike. */
  uniform: Pick<Leaf, "given" | "spelling"> | undefined;
  /** The paths of inputs whose `length` is an ordinary field. */
  nonArrays: ReadonlySet<string> | undefined;
  /** With no declared type: where each of its parts was read. */
  readonly partsReadIn = new Map<Part, Set<State>>();
  /** The classes that the code has asked whether it is an instance of. */
  readonly classesAsked: ClassValue[] = [];
  private readonly answers = new Map<string, Condition>();

  constructor(
    readonly shape: Shape,
    readonly part: Part,
    readonly parent?: Input,
    /** Set where it comes from unknown code, so that only `@assume` says anything of it. */
    readonly outside: readonly Cause[] | undefined = parent?.outside,
    age: number = parent?.object.age ?? 0,
  ) {
    this.nonArrays = parent?.nonArrays;
    this.isLength =
      part === "length" &&
      parent !== undefined &&
      parent.shape.kind !== "object" &&
      !this.nonArrays?.has(parent.path());
    this.object = new SummaryObject(shape.kind === "array" || shape.kind === "object" ? shape.kind : "undeclared", age);
    this.object.input = this;
    this.object.escaped = parent?.object.escaped;
    if (shape.unsettled || shape.kind === "undeclared") this.object.isUnsettled = !outside;
    if (shape.kind !== "array") return;
    this.object.typed = shape.typed;
    this.object.perhapsTyped = shape.perhapsTyped ?? [];
  }

  child(part: Part): Input {
    let child = this.children.get(part);
    if (!child) this.children.set(part, (child = new Input(this.shapeOf(part), part, this)));
    return child;
  }

  under(parts: readonly Part[]): Input {
    return parts.reduce<Input>((input, part) => input.child(part), this);
  }

  get root(): Input {
    return this.parent?.root ?? this;
  }

  /** The steps to it from its root. */
  get parts(): Part[] {
    return this.parent ? [...this.parent.parts, this.part] : [];
  }

  private shapeOf(part: Part): Shape {
    const { shape } = this;
    if (shape.kind === "object") return part === ELEMENTS ? shape.field("0") : shape.field(part);
    if (shape.kind !== "array" || part !== ELEMENTS) return UNDECLARED;
    return shape.items && shape.element().kind === "other" ? UNDECLARED : shape.element();
  }

  /** A tuple may say more of one item than of all. */
  shapeAt(indices: readonly Index[]): Shape {
    const position = this.part === ELEMENTS ? indices.at(-1)?.constant : undefined;
    const holder = this.parent?.shape;
    const item = position !== undefined && holder?.kind === "array" ? holder.items?.()[position] : undefined;
    if (item?.kind !== "array" && item?.kind !== "object") return item ?? this.shape;
    return { ...this.shape, or: item.or, optional: item.optional };
  }

  path(indices: readonly Index[] = []): string {
    if (this.isLength && this.parent!.part === "values()") return `${this.parent!.parent!.path(indices)}.size`;
    if (this.part !== ELEMENTS) return this.parent ? `${this.parent.path(indices)}.${this.part}` : this.part;
    const index = indices.at(-1)?.constant ?? "ijk"[Math.min(this.dimensions - 1, 2)];
    return `${this.parent!.path(indices.slice(0, -1))}[${index}]`;
  }

  /** Whether its `length` was taken for an array's, though its use shows a plain object, as in `box.length * box.width`. */
  get isMistakenForArray(): boolean {
    const { children, shape } = this;
    const length = children.get("length");
    if (shape.kind !== "undeclared" || !length?.isLength || children.has(ELEMENTS)) return false;
    const isFraction = (end: number): boolean => Number.isFinite(end) && !Number.isInteger(end);
    const isNumericField = (child: Input): boolean =>
      child !== length && (child.usedAsNumber || child.constraints.length > 0);
    const isNoCount = ({ exact, rp, ap }: Constraint): unknown =>
      rp ?? ap ?? (exact && [exact.lo, exact.hi].some(isFraction));
    return [...children.values()].some(isNumericField) || length.constraints.some(isNoCount);
  }

  /** How many indices its path has. */
  get dimensions(): number {
    return (this.parent?.dimensions ?? 0) + Number(this.part === ELEMENTS);
  }

  /** The answer to a question such as "is it undefined?", the same each time it is asked. */
  answer(question: string, indices: readonly Index[]): Condition {
    const key = `${question} ${keyOfAll(indices)}`;
    if (!this.answers.has(key)) this.answers.set(key, unknown(this.outside));
    return this.answers.get(key)!;
  }

  asked(question: string, indices: readonly Index[]): Condition | undefined {
    return this.answers.get(`${question} ${keyOfAll(indices)}`);
  }

  get isAsked(): boolean {
    return this.answers.size > 0;
  }

  isTestedIn(state: State): boolean {
    return [...this.answers.values()].some((answer) => state.truths.get(answer) !== undefined);
  }

  descendants(): Input[] {
    return [this, ...[...this.children.values()].flatMap((child) => child.descendants())];
  }
}
