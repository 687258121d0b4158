import { instantiate, lacksOperands } from "./data";
import { fill } from "./expressions";
import { inner, type Scope } from "./scope";

/**
 * Statements that leave a number in `$r`, perhaps after what they need at the top level. Other `$` names are their own,
 * and capitals stand for operands, as in `instantiate`.
 */
export type Template = string | [string, string];

/** Gives each `$` name in `code` this stem. */
export function withStem(stem: string, code: string): string {
  return code.replace(/\$(?=[A-Za-z])/g, stem);
}

export function fillTemplate(scope: Scope, templates: Template[]): string {
  const usable = templates.filter((template) => !lacksOperands(scope, [template].flat().at(-1)!));
  const [body, above] = [scope.random.pick(usable)].flat().reverse();
  const stem = scope.fresh("v");
  const named = (code: string) => withStem(stem, code);
  if (above) scope.declare(fill(scope, named(above), 0));
  const code = instantiate(inner(scope), named(body));
  scope.numbers.push(`${stem}r`);
  scope.places.push(`${stem}r`);
  return code;
}
