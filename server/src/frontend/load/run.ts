// One run of a module's top level, and of those of the modules whose variables it reads.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import { type Binding, type ClassIR, type FunctionIR, INTRINSICS } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import { TYPED_ARRAYS } from "../../ir/typed-arrays";
import { memo } from "../../text/memo";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { LOAD } from "../base/tuning";
import { namesSymbol } from "../modules/hierarchy";
import { SourceModule } from "../modules/source-module";
import { importsForEffect } from "../mutation/patches";
import { isStoredExport, storedNameOf } from "../scopes/commonjs";
import { evaluate } from "./evaluate";
import { executeAll } from "./execute";
import { addedToPrototypes } from "./extensions";
import { callFunction } from "./functions";
import { isPrimitive } from "./language";
import { LaterWrites } from "./later-writes";
import { BuiltIn, Environment, type Loaded, LoadedObject, Slot, UNDECIDED, Unknown } from "./memory";
import { callBuiltIn } from "./natives";
import type { Runner } from "./runner";

/** Thrown where even working out what skipped code writes has become too much. Nothing of the run is then used. */
export const GIVEN_UP = Symbol("given up");

const STANDARD =
  /^(Math|Number|Object|Function|String|Boolean|JSON|Date|Map|Set|console|isNaN|isFinite|Array|ArrayBuffer)$/;
const ERRORS = /^(Aggregate|Eval|Range|Reference|Syntax|Type|URI)?Error$/;

export class Run implements Runner {
  steps = 0;
  depth = 0;
  /** Rises whenever something is not followed. */
  doubts = 0;
  readonly modules = new Map<FunctionIR, { environment: Environment; module: SourceModule; common?: LoadedObject }>();
  /** Every function and class that was made. */
  readonly functions: LoadedObject[] = [];
  /** The calls of each function. */
  readonly activations = new Map<FunctionIR, Environment[]>();
  /** The stores that were carried out. */
  readonly stores = new Set<Expression>();
  readonly skipped: { statements: readonly Statement[]; environment: Environment }[] = [];
  /** What code out of sight can reach, beside the exports. */
  readonly exposed = new Set<LoadedObject>();
  readonly additions = new Set<string>();
  /** What skipped code has assigned, stored or returned, so that an unknown value may be one of them. */
  private readonly handled = new Set<LoadedObject>();
  private readonly outer = new Map<Binding, Slot>();
  private readonly storedExports = new Map<Binding, () => Slot | undefined>();
  private readonly builtIns = new Map<string, Loaded>();
  private readonly globalObject: LoadedObject;
  private searchSteps = 0;

  constructor(
    private readonly root: SourceModule,
    /** The modules that must not run before their turn. */
    private readonly waiting = new Set<SourceModule>(),
  ) {
    this.globalObject = new LoadedObject(root.span(root.file), new Unknown("the global object"));
    this.globalObject.isOfHost = true;
    this.exposed.add(this.globalObject);
  }

  loadInTurn(module: SourceModule): void {
    this.waiting.delete(module);
    this.load(module);
  }

  load(module: SourceModule): Environment {
    if (this.waiting.has(module)) throw UNDECIDED;
    const fn = module.functionOf(module.file);
    const known = this.modules.get(fn);
    if (known) return known.environment;
    const environment = new Environment(undefined, fn, undefined, fn.locals);
    this.modules.set(fn, { environment, module });
    for (const path of module.derive(addedToPrototypes)) this.additions.add(path);
    // These have no `loaded` because they can be assigned in ways that the IR does not show.
    for (const [binding, slot] of environment.slots)
      slot.isChanged = binding.reassigned && !!binding.definition && !binding.loaded;
    for (const variable of module.scopes.top.variables.values()) {
      if (!isStoredExport(variable)) continue;
      environment.slots.delete(module.bindingOf(variable));
      this.storedExports.set(module.bindingOf(variable), () => this.exportSlot(module, storedNameOf(variable)));
    }
    for (const specifier of module.derive(importsForEffect)) {
      const imported = module.import(specifier);
      if (imported && !this.waiting.has(imported)) this.load(imported);
    }
    this.activate(environment, [fn.body!]);
    return environment;
  }

  spend(steps: number): void {
    if ((this.steps += steps) > LOAD.steps) throw UNDECIDED;
  }

  /** Runs a body, and gives what it returns. */
  activate(environment: Environment, statements: readonly Statement[]): Loaded {
    memo(this.activations, environment.fn, () => []).push(environment);
    // As one list, so that where it is cut short only the rest of it is skipped.
    const flat = statements.flatMap((each) =>
      each.kind === "block" && each.declares.length === 0 && each.label === undefined ? each.body : [each],
    );
    this.depth++;
    try {
      const completion = executeAll(this, flat, environment);
      return completion && "result" in completion ? completion.result : undefined;
    } catch (signal) {
      // Where a built-in is cut short, what matters is the user's call of it.
      if (signal !== UNDECIDED || environment.fn.span.file === BUILT_IN_FILE) throw signal;
      return new Unknown(`a call of \`${environment.fn.name}\` at the top level`);
    } finally {
      this.depth--;
    }
  }

  call(callee: Loaded, receiver: Loaded, args: Loaded[], span: Span): Loaded {
    if (callee instanceof BuiltIn) return this.noted(callBuiltIn(this, callee.path, receiver, args, span));
    if (callee instanceof LoadedObject && callee.code?.fn) return callFunction(this, callee, receiver, args, span);
    if (!(callee instanceof Unknown)) throw UNDECIDED;
    return this.handOver(args, callee.what);
  }

  builtIn(path: string): Loaded {
    return memo(this.builtIns, path, () => {
      const written = this.root.prelude(path);
      return (
        written && evaluate(this, written, new Environment(undefined, this.modules.keys().next().value!, undefined))
      );
    });
  }

  variable(binding: Binding): Loaded {
    return this.outerSlot(binding).read();
  }

  /** A variable of another module, which is run if need be; or an import, or a member of a namespace or enum. */
  outerSlot(binding: Binding): Slot {
    if (binding.original) return this.outerSlot(binding.original);
    const owner = binding.owner?.();
    const module = owner && SourceModule.withTopLevel(owner);
    const environment = module && this.load(module);
    const declared = environment?.find(binding) ?? this.storedExports.get(binding)?.();
    if (declared) return declared;
    if (!this.outer.has(binding)) {
      const slot = new Slot(new Unknown(`\`${binding.name}\`, which is defined out of sight`));
      this.outer.set(binding, slot);
      if (environment && binding.definition && !binding.reassigned)
        slot.value = evaluate(this, binding.definition(), new Environment(environment, owner!, undefined));
    }
    return this.outer.get(binding)!;
  }

  exportSlot(module: SourceModule, name?: string): Slot | undefined {
    const whole = this.modules.get(module.functionOf(module.file))?.common?.slot("exports");
    const exports = whole?.read();
    return name === undefined ? whole : exports instanceof LoadedObject ? exports.slots.get(name) : undefined;
  }

  /** As `outerSlot`, for one that exists already. */
  existingSlot(binding: Binding): Slot | undefined {
    if (binding.original) return this.existingSlot(binding.original);
    const owner = binding.owner?.();
    const declared = owner && this.modules.get(owner)?.environment.find(binding);
    return declared ?? this.storedExports.get(binding)?.() ?? this.outer.get(binding);
  }

  global(name: string, environment: Environment): Loaded {
    const entry = this.modules.get(environment.outermost.fn);
    if (STANDARD.test(name) || ERRORS.test(name) || INTRINSICS.has(name) || TYPED_ARRAYS.has(name))
      return new BuiltIn(name);
    if (entry && name === "globalThis") {
      // `globalThis.x = globalThis.x || …` is taken to make it. Any other property is the host's.
      for (const stored of entry.module.scopes.stores.keys())
        if (!(stored in globalThis)) this.globalObject.slot(stored);
      return this.globalObject;
    }
    if (!entry || ts.isExternalModule(entry.module.file) || (name !== "module" && name !== "exports"))
      return this.handOver([], `the global \`${name}\``);
    if (!entry.common) {
      entry.common = new LoadedObject(entry.environment.fn.span, new Unknown("`module`"));
      entry.common.isOfHost = true;
      entry.common.define("exports", new LoadedObject(entry.common.span));
      entry.common.define("(first exports)", entry.common.slot("exports").value);
      this.exposed.add(entry.common);
    }
    return name === "module" ? entry.common : entry.common.slot("(first exports)").value;
  }

  classAround(ir: ClassIR, environment: Environment | undefined): LoadedObject {
    if (!environment) throw UNDECIDED;
    return environment.class?.code!.class === ir ? environment.class : this.classAround(ir, environment.parent);
  }

  /** `value`, counted as a doubt if it is unknown. */
  noted(value: Loaded): Loaded {
    return value instanceof Unknown ? this.handOver([], value.what) : value;
  }

  handOver(values: readonly Loaded[], what: string): Unknown {
    this.doubts++;
    const objects = values.filter((value) => value instanceof LoadedObject).filter((each) => !this.exposed.has(each));
    for (const object of objects) this.exposed.add(object);
    if (objects.length > 0) this.searchWrites((search) => search.addReachable(objects, false));
    return new Unknown(what);
  }

  mayCall(callee: LoadedObject, receiver: LoadedObject): void {
    this.searchWrites((search) => search.invoke(callee, new Set([receiver]), []));
  }

  mayUse(symbol: string): boolean {
    return [...this.modules.values()].some(({ module }) => module.derive(namesSymbol, symbol));
  }

  skip(statements: readonly Statement[], environment: Environment): void {
    this.doubts++;
    if (environment.fn.span.file === BUILT_IN_FILE) throw UNDECIDED;
    this.skipped.push({ statements, environment });
    const pending = this.searchWrites((search) => search.addSkipped(statements, environment)).handedOn();
    for (const object of pending) {
      if (object.code || this.handled.has(object)) continue;
      this.handled.add(object);
      for (const { value } of object.slots.values()) if (value instanceof LoadedObject) pending.push(value);
    }
  }

  /** As in the search for writes, it changes only numbers and flags. */
  writeUnknown(name: string): void {
    this.spend(this.handled.size >> 4);
    for (const object of this.handled) {
      const slot = object.slots.get(name);
      if (slot && !slot.accessors && isPrimitive(slot.value)) object.change(name, false);
    }
  }

  /** Marks all that the code which `add` names may write. */
  searchWrites(add: (search: LaterWrites) => void): LaterWrites {
    const search = new LaterWrites(this, (steps) => {
      if ((this.searchSteps += steps) > LOAD.searchSteps) throw GIVEN_UP;
    });
    add(search);
    search.finish();
    return search;
  }
}
