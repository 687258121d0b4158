import type { ts } from "ts-morph";
import type { Mistake } from "../../annotations/mistakes";
import type { Annotation } from "../../annotations/syntax";
import type { ClaimAnnotation } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import type { Binding, FunctionIR } from "../../ir/program";
import type { Block, Label, Statement } from "../../ir/statement";
import type { Span } from "../../text/span";
import type { SourceModule } from "../modules/source-module";
import { type Patches, patchesInSight } from "../mutation/patches";
import type { Scope, Variable } from "../scopes/scopes";
import type { Owner } from "../syntax/nodes";
import { assign, block, read, unsupported } from "./build";

/** A mistake in an annotation, with what dropping that annotation does to the function's verdicts. */
export interface Fault extends Mistake {
  /** The verdicts not to trust: `proofs` if an input's error or a model is dropped, `refutations` if a condition is. */
  spoils?: "proofs" | "refutations";
}

/** A statement that `break` or `continue` can leave. Its labels are given out on first use. */
export interface JumpTarget {
  names: string[];
  kind: "loop" | "switch" | "labelled";
  breaks?: Label;
  continues?: Label;
}

/** A loop's body may run inside a generator, so its labels must differ from those of any other function. */
let lastLabel = 0;

/** The state of lowering one function, or one definition. */
export class Context {
  readonly captures = new Set<Binding>();
  usesThis = false;
  readonly claims: ClaimAnnotation[] = [];
  readonly faults: Fault[] = [];
  readonly usedAnnotations = new Set<Annotation>();
  /** The bindings of the innermost block, which is where temporaries go. */
  declares: Binding[] = [];
  readonly targets: JumpTarget[] = [];
  /** In the header of a `for` loop, the variables that carry its `let`s from one pass to the next. */
  readonly carriers = new Map<Variable, Binding>();
  readonly patches: Patches;

  constructor(
    readonly module: SourceModule,
    readonly owner: Owner,
    /** False for a definition, which gives a value but stands for no step of the program. */
    readonly runs = false,
  ) {
    this.patches = module.derive(patchesInSight);
  }

  readonly self = (): FunctionIR => this.module.functionOf(this.owner);

  span(node: ts.Node): Span {
    return this.module.span(node);
  }

  /** The scope that `node` opens. */
  scopeOf(node: ts.Node): Scope | undefined {
    return this.module.scopes.opened.get(node);
  }

  newLabel(): Label {
    return ++lastLabel;
  }

  temporary(span: Span, name = "(temporary)"): Binding {
    const binding: Binding = { name, span, reassigned: true, owner: this.self };
    this.declares.push(binding);
    return binding;
  }

  /** An expression that reads `value` again. Unless it is constant, `steps` gets a store of it in a temporary. */
  spill(value: Expression, steps: Expression[]): Expression {
    if (value.kind === "this" || value.kind === "literal" || value.kind === "number") return value;
    if (value.kind === "variable" && !value.binding.reassigned) return value;
    const temporary = this.temporary(value.span);
    steps.push(assign(value.span, temporary, value));
    return read(value.span, temporary);
  }

  /** The binding of a variable that this code mentions, noted as a capture if it is declared outside. */
  mention(variable: Variable): Binding {
    const binding = this.carriers.get(variable) ?? this.module.bindingOf(variable);
    if (variable.scope.owner !== this.owner || variable.kind === "import" || variable.kind === "outside") {
      this.captures.add(binding);
    }
    return binding;
  }

  read(variable: Variable, span: Span): Expression {
    const value = read(span, this.mention(variable));
    return variable.opaque ? unsupported(span, variable.opaque, [value]) : value;
  }

  /** The bindings that entering `scope` makes. */
  bindingsOf(scope: Scope | undefined): Binding[] {
    const own = [...(scope?.variables.values() ?? [])].filter(({ kind }) => kind !== "import" && kind !== "outside");
    return own.map((variable) => this.module.bindingOf(variable));
  }

  /** A block that holds what `fill` adds to it, and the temporaries that that needs. */
  inBlock(span: Span, declares: Binding[], fill: (body: Statement[]) => void): Block {
    const outer = this.declares;
    const made = block(span, [], (this.declares = declares));
    fill(made.body);
    this.declares = outer;
    return made;
  }

  asTarget<Lowered>(target: JumpTarget, lower: () => Lowered): Lowered {
    this.targets.push(target);
    const lowered = lower();
    this.targets.pop();
    return lowered;
  }

  /** Takes on the captures of a function written inside this one. */
  enclose(inner: FunctionIR): void {
    // Nothing lies outside a module, and asking would lower every function in it.
    if (this.owner === this.module.file) return;
    const self = this.self();
    for (const binding of inner.captures) if (binding.owner?.() !== self) this.captures.add(binding);
    this.usesThis ||= inner.arrow && inner.usesThis;
  }

  thisValue(span: Span): Expression {
    this.usesThis = true;
    return { kind: "this", span };
  }
}
