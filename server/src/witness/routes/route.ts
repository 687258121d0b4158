// How a user gets to a function: `new Point(x, y).distanceTo(new Point(x, y))`, `interpolate(a, b)(t)`.
import type { InputDescription } from "../../ir/inputs";
import type { Binding, FunctionIR } from "../../ir/program";

export type Route =
  /** With no name, it is the module's exports, and its members are written alone. */
  | { readonly kind: "value"; readonly name: string; readonly binding: Binding }
  | { readonly kind: "member"; readonly of: Route; readonly name: string }
  | Call;

export interface Call {
  readonly kind: "call" | "new";
  readonly of: Route;
  readonly args: readonly Argument[];
  /** The code that it runs. Absent for a class that neither has nor inherits a constructor. */
  readonly fn?: FunctionIR;
}

/** An input that the search chooses, or an instance that is made from such. */
export type Argument = { readonly name: string } & (
  { readonly input: InputDescription; readonly isRest: boolean } | { readonly made: Route }
);

/** Its calls, in the order that they are made. Those that make its arguments are not among them. */
export function callsOf(route: Route): Call[] {
  if (route.kind === "value") return [];
  return route.kind === "member" ? callsOf(route.of) : [...callsOf(route.of), route];
}

/** The object that the last step is taken on, where a call has made it. */
export function receiverOf(route: Route): Route | undefined {
  const access = route.kind === "call" ? route.of : route;
  return access.kind === "member" && callsOf(access).length > 0 ? access.of : undefined;
}
