// The names that the search for later writes treats specially.
import { isIndex } from "../../ir/keys";

export const ANY_NAME = "[]";

/** They hand on elements, of a container that may be none of those that are tracked. */
export const READING_METHODS =
  /^(pop|shift|at|get|values|entries|slice|concat|filter|find\w*|some|every|forEach|(flatM|m)ap|reduce\w*)$/;
export const WRITERS =
  /^(Object\.(assign|definePropert(y|ies)|setPrototypeOf)|Reflect\.(set|setPrototypeOf|defineProperty|deleteProperty))$/;
export const LOCKERS = /^(Object|Reflect)\.(freeze|seal|preventExtensions)$/;

/** Elements share one flow, with the fields whose names cannot be told. */
export function flowOf(name: string | undefined): string {
  return name === undefined || isIndex(name) ? ANY_NAME : name;
}
