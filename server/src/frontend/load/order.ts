// Which top levels are run, in what order, and what may run between and after them.
import { ts } from "ts-morph";
import type { SourceModule } from "../modules/source-module";
import { changedImports, writersFor } from "../mutation/importers";
import { requiredSpecifier } from "../scopes/commonjs";
import type { Variable } from "../scopes/scopes";
import { accessOn } from "../syntax/accesses";
import { contains } from "../syntax/nodes";
import type { LaterWrites } from "./later-writes";
import { Environment, LoadedObject } from "./memory";
import { Run } from "./run";

export function runTopLevel(root: SourceModule, exporter?: SourceModule): { run: Run; later: LaterWrites } {
  const trial = new Run(root);
  for (const module of [...root.derive(changedImports), ...(exporter ? [exporter] : []), root]) trial.load(module);
  const run = trial.modules.size > 1 ? rerunInOrder(root, trial) : trial;
  const later = run.searchWrites((search) => {
    for (const { statements, environment } of run.skipped) search.addSkipped(statements, environment);
    // Functions that served only to build the module, and that nothing can reach any more, are left out.
    const unused = run.functions.filter(({ code }) => !code!.wasCalled);
    const exported = [...run.modules.values()].flatMap(({ module }) => exportsOf(run, module));
    search.addReachable([...exported, ...run.exposed, ...unused], true);
  });
  return { run, later };
}

/** The trial ran each module when it was first needed, which may be after an importer has changed what it reads. */
function rerunInOrder(root: SourceModule, trial: Run): Run {
  const order = root.loadOrder();
  const imported = [...trial.modules.values()].map(({ module }) => module).filter((module) => module !== root);
  const run = new Run(root, new Set([root, ...imported.filter(({ path }) => order.includes(path))]));
  // What these write may come before the top level of a module that they load.
  const mayWriteFirst =
    imported.length > 1 && root.derive(changedImports).length > 0 ? root.derive(writersFor).filter(isOutOfStep) : [];
  const early = mayWriteFirst.map((writer) => writer.functionOf(writer.file));
  for (const module of imported.sort((a, b) => order.indexOf(a.path) - order.indexOf(b.path))) {
    run.loadInTurn(module);
    run.searchWrites((search) => {
      // Some other importer may call its functions before the next module starts.
      search.addReachable(exportsOf(run, module), true);
      for (const top of early) search.addSkipped([top.body!], new Environment(undefined, top, undefined));
    });
  }
  run.loadInTurn(root);
  return run;
}

/** Whether it waits at its top level, or has a `require` after a statement that does something else. */
function isOutOfStep({ file, scopes }: SourceModule): boolean {
  const requires = (scopes.globals.get("require") ?? []).filter((callee) => requiredSpecifier(callee) !== undefined);
  const isRequire = (node: ts.Node | undefined): boolean =>
    requires.some(({ parent }) => node === parent || (!!node && node === accessOn(parent)));
  const isHeader = (statement: ts.Statement): boolean =>
    ts.isVariableStatement(statement)
      ? statement.declarationList.declarations.every(({ initializer }) => isRequire(initializer))
      : ts.isExpressionStatement(statement) &&
        (ts.isStringLiteral(statement.expression) || isRequire(statement.expression));
  const body = file.statements.find((statement) => !isHeader(statement));
  return (body !== undefined && requires.some(({ pos }) => pos >= body.pos)) || contains(file, ts.isAwaitExpression);
}

function exportsOf(run: Run, module: SourceModule): LoadedObject[] {
  const { environment, common } = run.modules.get(module.functionOf(module.file))!;
  const variables = [...module.scopes.top.variables.values()].filter(({ kind }) => kind !== "import");
  const isExported = ({ exported, uses }: Variable): boolean =>
    exported || uses.some(({ parent }) => ts.isExportSpecifier(parent));
  // The variables of a script are global.
  const visible = ts.isExternalModule(module.file) ? variables.filter(isExported) : variables;
  const members = visible.flatMap((variable) => [...(variable.members?.variables.values() ?? [])].filter(isExported));
  const values = [...visible, ...members].map((variable) => environment.find(module.bindingOf(variable))?.value);
  return [common, ...values].filter((value) => value instanceof LoadedObject);
}
