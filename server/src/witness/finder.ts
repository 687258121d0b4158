import type { Candidate } from "./inputs/slot";
import { InputSpace } from "./inputs/space";
import { present } from "./present/witness-of";
import type { Goal, Hint, Subject } from "./request";
import { type Budget, Search } from "./search";
import type { Found } from "./witness";

interface Allowance extends Budget {
  /** For all such searches in one function. */
  total: number;
}

/** A verdict hangs on a claim's search. A warning only reads better with an example, and a survey has thousands. */
const ALLOWANCES = {
  claim: { search: 1_200_000, polish: 150_000, long: 12_000_000, exact: 2_000_000, total: 30_000_000 },
  warning: { search: 600_000, polish: 100_000, long: 0, exact: 1_000_000, total: 3_000_000 },
  survey: { search: 15_000, polish: 5_000, long: 0, exact: 150_000, total: 30_000 },
} satisfies Record<string, Allowance>;

/** The searches in one function. The same requests in the same order always have the same outcomes. */
export class WitnessFinder {
  private readonly space: InputSpace;
  private readonly isAnnotated: boolean;
  private readonly spent = new Map<Allowance, number>();
  /** What showed one fault often shows the next. */
  private readonly earlier: Candidate[] = [];

  constructor(subject: Subject) {
    const { claims, contract } = subject.fn;
    this.space = new InputSpace(subject);
    this.isAnnotated = [claims, contract.preconditions, contract.inputErrors].some(({ length }) => length > 0);
  }

  /** Looks for inputs that meet every precondition and show the goal. `hints` say where the bound is worst. */
  find(goal: Goal, hints: readonly Hint[] = []): Found | undefined {
    const allowance = ALLOWANCES[goal.kind === "claim" ? "claim" : this.isAnnotated ? "warning" : "survey"];
    const spent = this.spent.get(allowance) ?? 0;
    if (spent >= allowance.total) return undefined;
    const search = new Search(this.space, goal, hints, allowance);
    const found = search.run(this.earlier.slice(-4));
    this.spent.set(allowance, spent + search.spent);
    if (found) this.earlier.push(found.candidate);
    return found && present(this.space, found);
  }
}
