// The editor's own settings, under `olver`. A project's are in its package.json.
import { DiagnosticSeverity } from "vscode-languageserver";
import { expectedInstead } from "../host/settings";
import { type DiagnosticCode, SEVERITIES } from "../service/analysis";

export const LEVELS = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
  off: undefined,
};

export type Level = keyof typeof LEVELS;

export interface EditorSettings {
  inlayHints: boolean;
  codeLens: boolean;
  scan: boolean;
  severities: Record<DiagnosticCode, Level>;
  mathUlps?: number;
}

/** A setting that will not do is reported, and keeps its default. */
export function readSettings(written: unknown, report: (problem: string) => void): EditorSettings {
  const settings: EditorSettings = { inlayHints: true, codeLens: true, scan: true, severities: { ...SEVERITIES } };
  const { mathUlps, severities, ...switches } = fieldsOf(written);

  for (const name of ["inlayHints", "codeLens", "scan"] as const) {
    const value = switches[name];
    if (typeof value === "boolean") settings[name] = value;
    else if (value !== undefined) report(`The setting olver.${name} must be true or false.`);
  }
  if (mathUlps !== undefined && mathUlps !== null) {
    const expected = expectedInstead("mathUlps", mathUlps);
    if (expected) report(`The setting olver.mathUlps must be ${expected}.`);
    else settings.mathUlps = mathUlps as number;
  }
  for (const [code, level] of Object.entries(fieldsOf(severities))) {
    if (!isKeyOf(SEVERITIES, code)) report(`The setting olver.severities names "${code}", which is no diagnostic.`);
    else if (isKeyOf(LEVELS, level)) settings.severities[code] = level;
    else report(`In olver.severities, "${code}" must be one of ${Object.keys(LEVELS).join(", ")}.`);
  }
  return settings;
}

export function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

function isKeyOf<T extends object>(table: T, key: unknown): key is keyof T {
  return typeof key === "string" && Object.hasOwn(table, key);
}
