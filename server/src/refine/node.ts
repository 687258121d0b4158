import type { Term } from "../infer/domain/term";
import type { Interval } from "../numeric/interval";
import type { Assumptions } from "../rules/assumptions";
import type { Judgement } from "../rules/judgement";
import type { Operation } from "../rules/operation";
import type { AffineForm } from "./affine-form";
import { FastInterval } from "./fast-interval";
import type { Guard } from "./guard";
import type { Rounder } from "./rounding";

/** The commonest operations have kinds of their own, which the passes handle without the table, for speed. */
export const enum Kind {
  Leaf,
  Literal,
  Add,
  Subtract,
  Multiply,
  Square,
  Divide,
  Negate,
  /** The identity over the reals: `fround`, or a conversion to the model's format. */
  Copy,
  /** Any other operation that is continuous. */
  Smooth,
  /** An operation whose graph jumps, such as `floor`. */
  Step,
  Select,
}

/** Grids are exponents here, because arithmetic on subnormal powers of two is slow. Zero has the coarsest. */
export const COARSEST_GRID = 4000;
export const FINEST_GRID = -1074;

/**
 * A term on the tape, and what is known of it on the box in hand.
 *
 * A *mixed run* computes the nodes up to some point, part of the way into one rounding, and takes the rest exactly.
 * Mixed runs lead from the exact run to the computed one, and all that a node holds is true of each of them.
 */
export class Node {
  operands: readonly Node[] = [];
  /** Their `value` objects, which each box overwrites. */
  ranges: readonly Interval[] = [];
  /** The first two operands. Both are the only one where there is one, and the node itself where there is none. */
  left: Node = this;
  right: Node = this;
  operation: Operation | undefined = undefined;
  rounder: Rounder | undefined = undefined;
  guard: Guard | undefined = undefined;
  /** The forward judgement, once it has been asked for. */
  judgement: Judgement | undefined = undefined;
  /** The computed value, where no input changes it; else NaN. */
  constant = NaN;
  /** For such a constant, encloses the error that this node adds, with its sign. */
  bias: FastInterval | undefined = undefined;
  /** The computed value has at most this many significant bits. */
  bits = 53;
  /** The real result has no more bits than the format, so only underflow can round it. */
  fits = false;
  /** For a node that boxes divide, its place among their dimensions; else -1. */
  dimension = -1;
  /** The dimensions that it depends on, as `bitOf` gives them. */
  dimensionsBelow = 0;

  readonly value = new FastInterval();
  /** Encloses the computed value alone. Worked out only on demand. */
  computed: Interval | undefined = undefined;
  /** Kept only where it can tighten a value. */
  affine: AffineForm | undefined = undefined;
  /** It may be NaN or infinite, and then nothing else here means anything. */
  broken = false;
  /** Its operands' errors are part of its own, so the backward pass stops here. */
  isCutPoint = false;
  /** The computed value is a multiple of two to this power. */
  grid = FINEST_GRID;
  /** The error that this node adds, as an `ap`. */
  error = 0;
  errorAssumptions: Assumptions = 0;
  /** The same as an `rp`, underflow aside. */
  relativeError = 0;
  relativeErrorAssumptions: Assumptions = 0;
  /** The `ap` that underflow may add to that. */
  underflow = 0;
  /** How far the value may be from the exact one, by the forward `ap` rules. Kept only on tapes that need it. */
  totalError = 0;
  /** What the facts say of the exact value. */
  limits: Interval | undefined = undefined;

  /** Encloses the derivative of the result by this node's value. */
  readonly sensitivity = new FastInterval();
  /** The same by the logarithm of the value: finite for a factor, say, even where it may be zero. */
  readonly scaledSensitivity = new FastInterval();
  /** Its part in the last bound. */
  contribution = 0;
  private knownSlopes: readonly Interval[] | undefined = undefined;
  private knownConditions: readonly Interval[] | undefined = undefined;

  constructor(
    readonly term: Term,
    readonly kind: Kind,
  ) {}

  /** The operation's, on the box in hand. They are dear, and last until `forget`. */
  get slopes(): readonly Interval[] {
    return (this.knownSlopes ??= this.operation!.slopes(this.ranges, this.value));
  }

  get conditions(): readonly Interval[] {
    return (this.knownConditions ??= this.operation!.conditions(this.ranges));
  }

  /** For when the operands' values have changed. */
  forget(): void {
    this.knownSlopes = this.knownConditions = undefined;
  }
}
