// The `tsconfig.json` or `jsconfig.json` that a file is compiled under.
import ignore from "ignore";
import { ts } from "ts-morph";
import { memo } from "../../text/memo";
import { ancestorsOf, folderOf, joinPath, pathWithin, resolvePath } from "../../text/paths";

export interface Config {
  path: string;
  options: ts.CompilerOptions;
  references: string[];
  includes(file: string): boolean;
  /** The files that were read for it. */
  consulted: string[];
}

/** A view of the disk that notes each path that it is asked about. */
type Recording = (consulted: string[]) => ts.ModuleResolutionHost;

export class Projects {
  private readonly configs = new Map<string, Config>();

  constructor(private readonly recording: Recording) {}

  /** The nearest configuration above `path` and all that it refers to, the nearest first. */
  around(path: string, consulted: string[]): Config[] {
    const host = this.recording(consulted);
    const names = (folder: string): string[] =>
      ["tsconfig.json", "jsconfig.json"].map((name) => joinPath(folder, name));
    const nearest = ancestorsOf(folderOf(path)).flatMap(names).find(host.fileExists);
    const found = new Set(nearest ? [this.read(nearest)] : []);
    for (const config of found) {
      consulted.push(...config.consulted);
      for (const reference of config.references) found.add(this.read(reference));
    }
    return [...found];
  }

  /** The files that the compiler would make `output` from. */
  sourcesOf(output: string, consulted: string[]): string[] {
    const [, stem, format] = /^(.*?)(?:\.d)?\.([cm]?)[jt]s$/.exec(output) ?? [];
    return (stem ? this.around(output, consulted) : []).flatMap(
      ({ path, options: { outDir, declarationDir, rootDir } }) => {
        const rest = [declarationDir, outDir].map((folder) => folder && pathWithin(folder, stem)).find(Boolean);
        const roots = rootDir ? [rootDir] : [folderOf(path), joinPath(folderOf(path), "src")];
        const endings = format ? [`${format}ts`] : ["ts", "tsx"];
        return rest ? roots.flatMap((root) => endings.map((ending) => joinPath(root, `${rest}.${ending}`))) : [];
      },
    );
  }

  /** Whatever can be made out: a broken configuration costs only the options that it garbles. */
  private read(path: string): Config {
    return memo(this.configs, path, () => {
      const [consulted, folder] = [[], folderOf(path)];
      let matches = (_: string): boolean => false;
      // TypeScript hands over the patterns, to have the folder listed.
      const readDirectory: ts.ParseConfigHost["readDirectory"] = (_root, _endings, excluded = [], included) => {
        const [isIn, isOut] = [matcher(folder, included), matcher(folder, excluded)];
        matches = (file) => isIn(file) && !isOut(file);
        return [];
      };
      try {
        const host = { ...this.recording(consulted), useCaseSensitiveFileNames: true, readDirectory };
        const json = ts.parseJsonText(path, host.readFile(path) ?? "{}");
        const parsed = ts.parseJsonSourceFileConfigFileContent(json, host, folder, undefined, path);
        const references = (parsed.projectReferences ?? []).map(ts.resolveProjectReferencePath);
        const includes = (file: string): boolean => parsed.fileNames.includes(file) || matches(file);
        return { path, options: parsed.options, references, includes, consulted };
      } catch {
        return { path, options: {}, references: [], includes: () => true, consulted };
      }
    });
  }
}

/** Once they are absolute, the patterns of a configuration mean what those of `.gitignore` do. */
function matcher(folder: string, patterns: readonly string[]): (file: string) => boolean {
  const unrooted = (path: string): string => path.replace(/^\/+/, "").replace(":", "");
  const absolute = (pattern: string): string =>
    /^(\/|[a-z]:)/i.test(pattern) ? pattern : resolvePath(folder, pattern);
  const rules = ignore().add(patterns.map((pattern) => `/${unrooted(absolute(pattern)).replace(/[[\]\\]/g, "\\$&")}`));
  return (file) => rules.ignores(unrooted(file));
}
