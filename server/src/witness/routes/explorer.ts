// Finds the calls that a user of a file can make, by walking its values and trying each call on everyday inputs.
import type { TopLevelValue } from "../../frontend/top-level";
import type { InputDescription } from "../../ir/inputs";
import { type ClassIR, type FunctionIR, type Prelude, identityOf } from "../../ir/program";
import { memo } from "../../text/memo";
import { Meter, unlessStopped } from "../base/meter";
import { RUN, SCAN } from "../base/tuning";
import { startOf } from "../interpreter/run";
import { ancestry, asClass } from "../language/objects";
import { doubles, modelOf } from "../numbers/doubles";
import { IDENTIFIER } from "../present/call-text";
import type { Context } from "../runtime/context";
import {
  ClassValue,
  Closure,
  isObject,
  isOfPrelude,
  objectPartOf,
  ObjectValue,
  Reference,
  type Value,
} from "../runtime/values";
import { guessesFor } from "./arguments";
import { type Call, callsOf, receiverOf, type Route } from "./route";
import { type Trial, Trials } from "./trials";

export interface Territory {
  topLevel: FunctionIR;
  prelude: Prelude;
  /** What to call a default export that has no name. */
  defaultName: string;
  range: readonly [number, number];
  /** Whether the function is the project's own. */
  isOwn(fn: FunctionIR): boolean;
  describe(fn: FunctionIR): readonly InputDescription[];
}

/** A call that runs. */
export interface Entry {
  route: Route;
  /** The function that its last step runs. */
  fn: FunctionIR;
  /** Whether that function has had an entry before, this one passes what could be left out, or no trial of it ended. */
  isSecondary: boolean;
}

export class Explorer {
  readonly trials: Trials;
  private readonly visits = new Map<FunctionIR, number>();
  private readonly explored = {
    constructor: new Set<object>(),
    statics: new Set<object>(),
    members: new Set<object>(),
  };
  private readonly instances = new Map<object, Route | undefined>();
  private readonly classes = new Map<object, { route: Route; value: ClassValue<number> }>();

  constructor(private readonly territory: Territory) {
    this.trials = new Trials(territory.topLevel, territory.prelude);
  }

  /** The shortest routes first. */
  *entriesFrom(roots: readonly TopLevelValue[]): Generator<Entry> {
    const pending = roots.flatMap((root) => this.placeOf(root));
    for (const { route, value } of pending) this.noteClass(route, value);
    for (const { route, value } of pending) {
      const next = (step: Route, result: Value<number>): void => {
        const isNew = result instanceof Reference && lengthOf(step) <= SCAN.longestRoute;
        if (isNew) pending.push({ route: step, value: result });
      };
      for (const { call, trial, isSecondary } of this.callsOn(route, value)) {
        if (call.fn && trial.computes) yield { route: call, fn: call.fn, isSecondary: isSecondary || !!trial.isLong };
        if (!isSecondary || call.kind === "new") next(call, trial.result);
      }
      for (const name of this.namesIn(route, value)) {
        const access: Route = { kind: "member", of: route, name };
        let getter: FunctionIR | undefined;
        const trial = this.trials.of(access, (fn) => (getter ??= fn.name.endsWith(`.${name}`) ? fn : undefined));
        if (getter && trial?.computes && this.visit(getter) === 0)
          yield { route: access, fn: getter, isSecondary: false };
        if (trial) this.noteClass(access, trial.result);
        next(access, trial?.result);
      }
    }
  }

  /** Whether it is a helper that its callers have run, or one whose types say too little of what they would pass. */
  isLeftToCallers(root: TopLevelValue): boolean {
    return this.placeOf(root).some(({ value }) => {
      const fn = value instanceof Closure ? value.fn : value instanceof ClassValue ? value.ir.construct?.() : undefined;
      const isUntyped = fn?.parameters.some(({ shape }) => shape.kind === "undeclared") ?? false;
      return (fn !== undefined && this.trials.met.has(fn)) || (root.isHelper && isUntyped);
    });
  }

  private placeOf({ name, binding }: TopLevelValue): { route: Route; value: Value<number> }[] {
    const value = this.trials.of({ kind: "value", name: "", binding })?.result;
    if (!(value instanceof Reference)) return [];
    const own = value instanceof Closure ? value.fn.name : value instanceof ClassValue ? value.ir.name : "";
    const isNamed = IDENTIFIER.test(own) && own !== "default";
    const isExports = isObject(value) && binding.name !== "default";
    name ??= isExports ? "" : isNamed ? own : this.territory.defaultName;
    return [{ route: { kind: "value", name, binding }, value }];
  }

  /** How many times it has been met before. */
  private visit(code: FunctionIR): number {
    const count = this.visits.get(code) ?? 0;
    this.visits.set(code, count + 1);
    return count;
  }

  private isFirst(part: keyof Explorer["explored"], ir: ClassIR): boolean {
    const { size } = this.explored[part];
    return this.explored[part].add(identityOf(ir)).size > size;
  }

  private context(): Context<number> {
    const { topLevel, prelude } = this.territory;
    const subject = { fn: { ...topLevel, parent: () => topLevel }, prelude, inputs: { parameters: [] } };
    return startOf(subject, doubles(modelOf(topLevel)), new Meter(RUN.constructorSteps));
  }

  private lineOf(value: Value<number>): ClassIR[] {
    const context = this.context();
    const line = unlessStopped(() => {
      const of = asClass(context, value);
      return of instanceof ClassValue ? ancestry(context, of) : [];
    });
    return (line ?? (value instanceof ClassValue ? [value] : [])).map(({ ir }) => ir);
  }

  /** The class that `value` is, if it is meant for `new`. */
  private asConstructor(value: Value<number>): ClassValue<number> | undefined {
    if (value instanceof ClassValue) return value;
    const of = value instanceof Closure && value.fn.usesThis ? asClass(this.context(), value) : undefined;
    return of instanceof ClassValue && of.ir.publicNames().members.length > 0 ? of : undefined;
  }

  private noteClass(route: Route, value: Value<number>): void {
    const of = callsOf(route).length === 0 ? this.asConstructor(value) : undefined;
    if (of) memo(this.classes, identityOf(of.ir), () => ({ route, value: of }));
  }

  private namesIn(route: Route, value: Value<number>): string[] {
    const isMade = callsOf(route).length > 0;
    const holders = (fields: ObjectValue<number>["fields"]): string[] =>
      [...fields].flatMap(([name, field]) => {
        const mayHoldCode = field instanceof Closure || (!isMade && (field instanceof ClassValue || isObject(field)));
        return mayHoldCode && !this.isSpent(field) ? [name] : [];
      });
    if (isOfPrelude(value)) return [];
    const object = objectPartOf(value);
    if (object) {
      const isHere = object.instanceOf?.ir.span.file === this.territory.topLevel.span.file;
      const line = isMade && isHere ? this.lineOf(object.instanceOf) : [];
      // Instances that the class's own constructor makes are the plainest, and come first.
      const isNew = line.length > 0 && this.isFirst("members", line[0]);
      const members = isNew ? line.flatMap((ir) => ir.publicNames().members) : [];
      return [...new Set([...holders(object.fields), ...members])].filter(isPublic);
    }
    if (value instanceof Closure && value.properties instanceof ObjectValue) return holders(value.properties.fields);
    const [own] = this.lineOf(value);
    return own && this.isFirst("statics", own) ? own.publicNames().statics.filter(isPublic) : [];
  }

  private isSpent(value: Value<number>): boolean {
    return value instanceof Closure && (this.visits.get(value.fn) ?? 0) >= SCAN.routesPerFunction;
  }

  private callsOn(of: Route, value: Value<number>): { call: Call; trial: Trial; isSecondary: boolean }[] {
    const made = this.asConstructor(value);
    if (made) return this.isFirst("constructor", made.ir) ? this.constructions(of, made) : [];
    if (!(value instanceof Closure) || !this.territory.isOwn(value.fn) || this.isSpent(value)) return [];
    // A function that only passes through this file is called from its own.
    const isImported = value.fn.span.file !== this.territory.topLevel.span.file;
    if (isImported && callsOf(of).length === 0 && !value.fn.parent?.().parent) return [];
    // The same function under another name does the same, unless it captures something else.
    const isAgain = this.visit(value.fn) > 0;
    if (isAgain && !value.fn.parent?.().parent) return [];
    const calls = this.working("call", of, value.fn);
    return calls.map((each, index) => ({
      ...each,
      isSecondary:
        isAgain || (isImported && receiverOf(of) !== undefined) || (index > 0 && calls[0].call.args.length > 0),
    }));
  }

  /** The one that is given the most comes first: an instance with only default values shows little. */
  private constructions(of: Route, value: ClassValue<number>): { call: Call; trial: Trial; isSecondary: boolean }[] {
    const fn = this.lineOf(value).find(({ construct }) => construct)?.construct!();
    const fullest = this.working("new", of, fn).slice(-1);
    return fullest.map((each) => ({ ...each, isSecondary: false }));
  }

  private instanceOf(ir: ClassIR): Route | undefined {
    const key = identityOf(ir);
    const known = this.classes.get(key);
    if (!known || this.instances.has(key)) return this.instances.get(key);
    // A constructor may ask for an instance of its own class.
    this.instances.set(key, undefined);
    this.instances.set(key, this.constructions(known.route, known.value)[0]?.call);
    return this.instances.get(key);
  }

  /** For each number of arguments, the first guess that runs. */
  private working(kind: Call["kind"], of: Route, fn: FunctionIR | undefined): { call: Call; trial: Trial }[] {
    const { describe, range } = this.territory;
    const receiver = receiverOf(of);
    const holder = of.kind === "member" ? [...this.classes.values()].find(({ route }) => route === of.of) : undefined;
    const sibling = (): Route | undefined =>
      receiver?.kind === "new" ? receiver : holder && this.instanceOf(holder.value.ir);
    const instance = (ir?: ClassIR): Route | undefined => (ir && this.instanceOf(ir)) ?? sibling();
    const guesses = fn ? guessesFor(fn, { described: describe(fn), instance, range }) : [[[]]];
    return guesses.flatMap((lists) => {
      for (const args of lists) {
        const call = { kind, of, args, fn };
        const trial = this.trials.of(call);
        if (trial) return [{ call, trial }];
      }
      return [];
    });
  }
}

function isPublic(name: string): boolean {
  return !/^[#_]/.test(name);
}

function lengthOf(route: Route): number {
  return route.kind === "value" ? 0 : 1 + lengthOf(route.of);
}
