// The settings under "olver" in package.json, which the editor and the command line share.
import { closest, distance } from "fastest-levenshtein";
import ignore from "ignore";
import type { Host } from "../frontend/base/host";
import { memo } from "../text/memo";
import { folderOf, joinPath, pathWithin } from "../text/paths";

export interface ProjectSettings {
  /** One accuracy, in ULPs, for all approximate `Math` functions. */
  mathUlps?: number;
  /** The range of every input that no `@pre` covers. */
  range?: [number, number];
  /** Whether warnings, `no-underflow` and `no-overflow` fail `olver check`. */
  strict?: boolean;
  /** Files to leave alone, as `.gitignore` patterns from the folder of the package.json. */
  exclude?: string[];
}

interface Project {
  /** The package.json that holds the settings, if any does. */
  manifest?: string;
  /** The well-formed ones. */
  settings: ProjectSettings;
  /** What is wrong with the others, a sentence each. */
  problems: string[];
  excludes(path: string): boolean;
}

const RULES: Record<keyof ProjectSettings, { expected: string; accepts(value: unknown): boolean }> = {
  mathUlps: {
    expected: "a number of at least 0.5",
    accepts: (value) => Number.isFinite(value) && (value as number) >= 0.5,
  },
  range: {
    expected: "two finite numbers, the lower first",
    accepts: (value) =>
      Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] <= value[1],
  },
  strict: { expected: "true or false", accepts: (value) => typeof value === "boolean" },
  exclude: {
    expected: "a list of patterns",
    accepts: (value) => Array.isArray(value) && value.every((pattern) => typeof pattern === "string"),
  },
};

export const SETTING_NAMES = Object.keys(RULES) as (keyof ProjectSettings)[];

const NO_PROJECT: Project = { settings: {}, problems: [], excludes: () => false };

/** What a setting should have been, if `value` will not do. */
export function expectedInstead(name: keyof ProjectSettings, value: unknown): string | undefined {
  return RULES[name].accepts(value) ? undefined : RULES[name].expected;
}

/** Finds each file's settings: those of the nearest package.json above it that has any. Make a new one when one changes. */
export class Projects {
  private readonly byFolder = new Map<string, Project>();

  constructor(private readonly host: Host) {}

  of(path: string): Project {
    const folder = folderOf(path);
    return folder === path ? NO_PROJECT : memo(this.byFolder, folder, () => this.read(folder) ?? this.of(folder));
  }

  private read(folder: string): Project | undefined {
    const manifest = joinPath(folder, "package.json");
    const text = this.host.readFile(manifest);
    if (typeof text !== "string" || !text.includes('"olver"')) return undefined;
    let written: unknown;
    try {
      written = (JSON.parse(text) as { olver?: unknown }).olver;
    } catch (error) {
      if (!/"olver"\s*:\s*\{/.test(text)) return undefined;
      return { ...NO_PROJECT, manifest, problems: [`It is not valid JSON: ${(error as Error).message}.`] };
    }
    if (written === undefined) return undefined;
    const { settings, problems } = validate(written);
    const patterns = ignore({ ignorecase: false, allowRelativePaths: true }).add(settings.exclude ?? []);
    const excludes = (path: string): boolean => {
      const name = pathWithin(folder, path);
      return name ? patterns.ignores(name) : false;
    };
    return { manifest, settings, problems, excludes };
  }
}

function validate(written: unknown): Pick<Project, "settings" | "problems"> {
  if (typeof written !== "object" || written === null || Array.isArray(written)) {
    return { settings: {}, problems: ['"olver" must be an object.'] };
  }
  const settings: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [key, value] of Object.entries(written)) {
    const name = closest(key, SETTING_NAMES) as keyof ProjectSettings;
    const expected = expectedInstead(name, value);
    if (name !== key) {
      const hint = distance(key, name) <= 3 ? `Did you mean "${name}"?` : `There are ${SETTING_NAMES.join(", ")}.`;
      problems.push(`There is no setting ${JSON.stringify(`olver.${key}`)}. ${hint}`);
    } else if (expected) problems.push(`"olver.${name}" must be ${expected}.`);
    else settings[name] = value;
  }
  return { settings, problems };
}
