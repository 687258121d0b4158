// JavaScript's operations, on the values of a run of the top level.
import type { Expression } from "../../ir/expression";
import { hostProperty, hostValue } from "../../ir/host-values";
import { isIndex, TO_JSON, TO_PRIMITIVE } from "../../ir/keys";
import { TYPED_ARRAYS } from "../../ir/typed-arrays";
import { MATH_CONSTANTS } from "../../numeric/exact";
import { contains } from "../../numeric/interval";
import { type Relation, satisfies } from "../../rules/comparison";
import { exactNumber } from "../../rules/judgement";
import { operation } from "../../rules/operations/table";
import { range } from "../../rules/range";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { literal, member } from "../emit/build";
import { BuiltIn, CHANGED, type Loaded, LoadedNumber, LoadedObject, Namespace, UNDECIDED, Unknown } from "./memory";
import { certain, literalNumber, operate, order, wholeNumber } from "./numbers";
import type { Runner } from "./runner";

export function truthOf(value: Loaded): boolean {
  if (value instanceof LoadedNumber) return order(value, wholeNumber(value.expression.span, 0)) !== 0;
  return Boolean(known(value));
}

export function known(value: Loaded): Exclude<Loaded, Unknown> {
  if (value instanceof Unknown) throw UNDECIDED;
  return value;
}

export function isNullish(value: Loaded): boolean {
  return known(value) === undefined || value === null;
}

export function isPrimitive(value: Loaded): boolean {
  return typeof value !== "object" || value === null || value instanceof LoadedNumber;
}

export function typeOf(value: Loaded): Loaded {
  if (value instanceof Unknown) return value;
  if (value instanceof BuiltIn) {
    // Whether one that is newer than the engine exists cannot be told.
    const own = hostValue(value.path);
    return own === undefined ? new Unknown(`\`${value.path}\``) : typeof own;
  }
  return value instanceof LoadedNumber
    ? "number"
    : value instanceof LoadedObject && value.code
      ? "function"
      : typeof value;
}

export function compare(comparator: Relation, loose: boolean, left: Loaded, right: Loaded): boolean {
  if (left instanceof LoadedNumber && right instanceof LoadedNumber) return satisfies(comparator, order(left, right));
  if (typeof left === "string" && typeof right === "string")
    return satisfies(comparator, left < right ? -1 : Number(left > right));
  const isIdentified = (value: Loaded): boolean => !(known(value) instanceof BuiltIn || value instanceof Namespace);
  const absent = [left, right].filter(isNullish).length;
  // What `require` gives is also the other module's `exports`.
  const mayBeOne = [left, right].some((each) => each instanceof Namespace) && ![left, right].some(isPrimitive);
  const isDecided = absent > 0 || (!loose && !mayBeOne && [left, right].some(isIdentified));
  if (!isDecided || (comparator !== "==" && comparator !== "!=")) throw UNDECIDED;
  return (loose ? absent === 2 : left === right) === (comparator === "==");
}

/** Marks what turning these into numbers or text may write. `asJson` also reads all their parts. */
export function noteConversion(run: Runner, values: readonly Loaded[], asJson = false): void {
  if (!values.some((value) => value instanceof LoadedObject)) return;
  const reached = new Set(values);
  for (const object of reached) {
    if (!(object instanceof LoadedObject) || object.typed) continue;
    const hooks = (asJson ? [TO_JSON] : [...TO_PRIMITIVE, "[Symbol.toPrimitive]"]).flatMap(
      (name) => object.find(name) ?? [],
    );
    const parts = asJson || object.length !== undefined ? [...object.slots.values()] : [];
    for (const { value } of parts) reached.add(value);
    const getters = [...hooks, ...parts].map(({ accessors }) => accessors?.get);
    for (const code of [...hooks.map(({ value }) => value), ...getters])
      if (code instanceof LoadedObject) run.mayCall(code, object);
    run.spend(parts.length);
  }
}

/** As text, where that is the same in both runs. */
export function textOf(value: Loaded): string | undefined {
  if (!(value instanceof LoadedNumber)) return isPrimitive(value) ? String(value) : undefined;
  return Number.isSafeInteger(certain(value)) ? String(certain(value)) : undefined;
}

export function nameOf(key: Loaded): string {
  const name = textOf(key);
  if (name === undefined || name === "__proto__") throw UNDECIDED;
  return name;
}

export function makeArray(span: Span, elements: readonly Loaded[]): LoadedObject {
  const array = Object.assign(new LoadedObject(span), { length: 0 });
  elements.forEach((element, at) => array.define(String(at), element));
  return array;
}

/** For an array with no holes. */
export function elementsOf(run: Runner, array: Loaded): Loaded[] {
  if (!(array instanceof LoadedObject) || array.length === undefined || array.isOpen) throw UNDECIDED;
  run.spend(array.length);
  return Array.from({ length: array.length }, (_, at) => {
    if (!array.slots.has(String(at))) throw UNDECIDED;
    return array.slot(String(at)).read();
  });
}

/** Whether it may have, or inherit from out of sight, a member that has no slot. */
export function mayHaveMore({ isOpen, prototype }: LoadedObject): boolean {
  return isOpen || prototype instanceof Unknown;
}

/** The built-in that it inherits from in the end. */
export function builtInBehind(object: LoadedObject): string {
  const { prototype, length, typed, code } = object.chain().at(-1)!;
  if (prototype instanceof BuiltIn) return prototype.path;
  return `${typed ?? (length !== undefined ? "Array" : code ? "Function" : "Object")}.prototype`;
}

/** Whether the program may have put this name on that built-in. */
export function mayBeAdded({ additions }: Runner, holder: string, name: string): boolean {
  return additions.has(`${holder}.${name}`) || additions.has(`${holder}.*`);
}

export function readMember(run: Runner, holder: Loaded, name: string, span: Span): Loaded {
  if (holder instanceof Unknown) return holder;
  if (holder instanceof Namespace) {
    const binding = holder.expression.member(name);
    return binding ? run.variable(binding) : new Unknown(`the member \`${name}\` of a module`);
  }
  if (typeof holder === "string")
    return name === "length" ? wholeNumber(span, holder.length) : builtInMember("String.prototype", name, span);
  if (holder instanceof BuiltIn) return builtInMember(holder.path, name, span);
  if (!(holder instanceof LoadedObject)) throw UNDECIDED;
  if (name === "length" && holder.length !== undefined)
    return holder.isOpen ? CHANGED : wholeNumber(span, holder.length);
  // Once the statement is skipped, the search for writes sees that a view may be made.
  if (name === "buffer" && holder.typed) throw UNDECIDED;
  const own = holder.slots.get(name);
  // A function has its own, whatever it inherits. The prelude's classes are not the real ones.
  if (!own && (holder.code ? name === "name" || name === "length" : name === "constructor" && holder.isOfPrelude))
    return new Unknown(`the built-in \`${name}\``);
  const slot = own ?? holder.find(name);
  if (slot?.accessors && !slot.isChanged) return slot.accessors.get && run.call(slot.accessors.get, holder, [], span);
  if (own) return own.read();
  const line = holder.chain();
  if (slot) {
    // As in the search for writes, one under a name that cannot be told hides only numbers and flags.
    const first = line.find(({ isOpen, slots }) => isOpen || slots.has(name))!;
    return isPrimitive(slot.value) && !first.slots.has(name) ? CHANGED : slot.read();
  }
  const inherited = builtInBehind(holder);
  if (line.some(mayHaveMore) || mayBeAdded(run, inherited, name)) return CHANGED;
  const { length, typed } = line.at(-1)!;
  if (holder.isOfPrelude || (typed && !(name in Array.prototype))) return new Unknown(`the built-in \`${name}\``);
  // The prelude's methods would visit a hole, which the real ones skip.
  if (length !== undefined && isIndex(name) && span.file === BUILT_IN_FILE) throw UNDECIDED;
  return typed || name in Object(hostValue(inherited)) ? builtInMember(inherited, name, span) : undefined;
}

function builtInMember(holder: string, name: string, span: Span): Loaded {
  const path = `${holder}.${name}`;
  const digits = holder === "Math" ? MATH_CONSTANTS.get(name) : undefined;
  if (digits) return literalNumber(builtInExpression(span, path), digits);
  const value = name.includes(".") || name === "constructor" ? undefined : hostValue(path);
  if (holder === "Number" && Number.isFinite(value) && name !== "length")
    return new LoadedNumber(builtInExpression(span, path), exactNumber(range(value as number, value as number)));
  if (typeof hostValue(holder) === "function" && (name === "call" || name === "apply"))
    return new BuiltIn(`Function.prototype.${name}`);
  return Object(value) === value ? new BuiltIn(path) : new Unknown(`\`${path}\``);
}

export function builtInExpression(span: Span, path: string): Expression {
  const [name, ...names] = path.split(".");
  return names.reduce<Expression>((holder, each) => member(span, holder, literal(span, each)), {
    kind: "global",
    span,
    name,
  });
}

export function writeMember(run: Runner, holder: Loaded, name: string, value: Loaded, span: Span): void {
  // What is replaced on a built-in is the business of `mutation/patches.ts`.
  if (holder instanceof BuiltIn) run.additions.add(`${holder.path}.${name}`);
  if (holder instanceof Unknown) run.writeUnknown(name);
  if (holder instanceof Unknown || holder instanceof BuiltIn) return void run.handOver([value], "");
  if (!(holder instanceof LoadedObject) || holder.frozen) throw UNDECIDED;
  const { accessors, isReadOnly, isChanged } = holder.find(name) ?? {};
  const owner = holder.chain().find(({ slots }) => slots.has(name));
  if (accessors ? isChanged : isReadOnly || mayRefuse(holder, owner, name)) throw UNDECIDED;
  if (accessors) return void run.call(accessors.set, holder, [value], span);
  const isElement = isIndex(name) && !(holder.typed && Number(name) >= holder.length!);
  if (holder.length !== undefined && !isElement) throw UNDECIDED;
  if (holder.typed) noteConversion(run, [value]);
  holder.define(name, holder.typed ? asStored(holder.typed, value, span) : value, holder.slots.get(name)?.isEnumerable);
}

/** Outside strict mode, a write that is refused is just ignored. `owner` is where the name is found. */
function mayRefuse(holder: LoadedObject, owner: LoadedObject | undefined, name: string): boolean {
  if (holder.mayRefuse && owner !== holder) return true;
  if (owner) return owner.frozen || owner.mayRefuse === "any write";
  if (isIndex(name)) return false;
  const inherited = hostProperty(hostValue(builtInBehind(holder)), name);
  return inherited !== undefined && !inherited.writable;
}

function asStored(typed: string, value: Loaded, span: Span): Loaded {
  const { rounds, integers } = TYPED_ARRAYS.get(typed)!;
  if (!integers) return operate(span, operation(rounds ?? "plus"), [value]);
  const whole = certain(value);
  return Number.isInteger(whole) && contains(integers, whole!)
    ? wholeNumber(span, whole!)
    : new Unknown(`a number that a \`${typed}\` converts`);
}
