import { withPlainExponent } from "../../text/numerals";
import { WORDING } from "../base/tuning";
import { type Candidate, valueOf } from "../inputs/candidate";
import type { Input } from "../inputs/input";
import type { InputSpace } from "../inputs/space";
import { recipeFor } from "./instances";

export const IDENTIFIER = /^#?[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

/** Writes a candidate as JavaScript that can be pasted. */
export class CallWriter {
  /** Cleared on meeting an object that no expression in sight makes, such as one with a private field set at will. */
  isFaithful = true;
  /** Set on writing an instance whose fields do not all come from its constructor. */
  forgesInstance = false;

  constructor(
    private readonly space: InputSpace,
    private readonly candidate: Candidate,
    /** Longer arrays are cut short with an ellipsis. */
    private readonly maxElements = Infinity,
  ) {}

  /** Empty for code at the top level. */
  call(): string {
    const { space, candidate } = this;
    const { fn } = space.subject;
    if (!fn.parent) return "";
    const args = space
      .passedIn(candidate)
      .flatMap((input) => (space.isRest(input) ? this.items(input) : this.text(input)));
    const list = args.join(", ");
    const [owner, method] = /^(.*)\.([^.]*)$/.exec(fn.name)?.slice(1) ?? [];
    if (method === "constructor") return `new ${owner}(${list})`;
    const { receiver } = space;
    if (receiver?.description.kind === "object" && receiver.description.class && method) {
      const member = receiver.description.class.member(method);
      const access = this.text(receiver) + accessText(method);
      if (member?.setter?.() === fn) return `${access} = ${args[0]}`;
      return member?.getter?.() === fn ? access : `${access}(${list})`;
    }
    if (!receiver || receiver.description.kind === "unknown") return `${fn.name}(${list})`;
    return `${fn.name}.call(${[this.text(receiver), ...args].join(", ")})`;
  }

  text(input: Input): string {
    const { description } = input;
    if (input.isNullIn(this.candidate)) return "null";
    if (description.kind === "array") return arrayText(this.items(input), description.typed);
    if (description.kind === "object") {
      return description.class
        ? this.instance(input, description.class.name)
        : this.literal(input.fieldsIn(this.candidate));
    }
    const data = input.dataIn(this.candidate);
    return typeof data === "number" ? numberText(data) : (JSON.stringify(data) ?? "undefined");
  }

  /** What stands between an array's brackets. A long run of one element at the end is a spread. */
  items(input: Input): string[] {
    const texts = input.partsIn(this.candidate).map(([, part]) => this.text(part));
    const length = valueOf(this.candidate, input.axis!);
    const last = texts[texts.length - 1];
    const start = texts.findLastIndex((text) => text !== last) + 1;
    const count = length - start;
    if (count < WORDING.minFilled && texts.length === length) return this.shortened(texts);
    // `fill` would put one object in every place.
    const run = Number.isNaN(Number(last))
      ? `Array.from({ length: ${count} }, () => (${last}))`
      : `Array(${count}).fill(${last})`;
    return [...this.shortened(texts.slice(0, start)), `...${run}`];
  }

  private shortened(texts: string[]): string[] {
    return texts.length > this.maxElements ? [...texts.slice(0, 3), `… ${texts.length - 3} more`] : texts;
  }

  private literal(fields: [string, Input][]): string {
    const known = fields.filter(([, { description }]) => description.kind !== "unknown");
    if (known.some(([name]) => name.startsWith("#"))) this.isFaithful = false;
    const texts = known.map(
      ([name, part]) => `${IDENTIFIER.test(name) ? name : JSON.stringify(name)}: ${this.text(part)}`,
    );
    return texts.length > 0 ? `{ ${texts.join(", ")} }` : "{}";
  }

  private instance(input: Input, name: string): string {
    const recipe = recipeFor(this.space.subject, input, this.candidate);
    this.forgesInstance ||= !recipe || recipe.assigned.length > 0;
    if (!recipe) return `Object.setPrototypeOf(${this.literal(input.fieldsIn(this.candidate))}, ${name}.prototype)`;
    const made = `new ${name}(${recipe.args.map((arg) => (typeof arg === "string" ? arg : this.text(arg))).join(", ")})`;
    return recipe.assigned.length > 0 ? `Object.assign(${made}, ${this.literal(recipe.assigned)})` : made;
  }
}

export function accessText(name: string): string {
  return IDENTIFIER.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

/** `1e15` for 1000000000000000. */
export function numberText(value: number): string {
  const [plain, scientific] = [String(value), value.toExponential()].map(withPlainExponent);
  return scientific.length + 3 < plain.length ? scientific : plain;
}

function arrayText(items: string[], typed: string | undefined): string {
  const run = items.length === 1 && items[0].startsWith("...") ? items[0].slice(3) : undefined;
  if (run) return typed ? run.replace("Array", `new ${typed}`) : run;
  return typed ? `new ${typed}([${items.join(", ")}])` : `[${items.join(", ")}]`;
}
