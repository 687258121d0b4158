// Import specifiers to the files that will run, and to those that declare their types.
import { ts } from "ts-morph";
import { mentionsAnnotation } from "../../annotations/mentions";
import { memo } from "../../text/memo";
import { baseName, folderOf } from "../../text/paths";
import type { Host } from "../base/host";
import { isJavaScript } from "../syntax/parse";
import type { WrittenImport } from "./import-text";
import { type Config, Projects } from "./projects";

export interface Resolution {
  code?: string;
  types?: string;
  /** Why there is no code, where that is more than a missing file. */
  problem?: string;
  /** Every path that was asked about: files, folders and links, there or not. Nothing else can change the answer. */
  consulted: string[];
}

/** One way in which the importing file may be loaded. */
interface Environment {
  options: ts.CompilerOptions;
  mode: ts.ResolutionMode;
}

type Loader = WrittenImport["loader"];

const { CommonJS, ESNext, Node16, NodeNext, Preserve } = ts.ModuleKind;
const SOURCE = /\.([cm]?[jt]sx?|json)$/i;
const DECLARATION = /\.d\.[cm]?ts$/;
const TYPESCRIPT = /\.[cm]?tsx?$/;

export class Resolver {
  private readonly projects = new Projects((consulted) => this.recording(consulted));
  private readonly settings = new Map<string, { configs: Config[]; consulted: string[] }>();
  private readonly resolutions = new Map<string, Resolution>();

  constructor(private readonly host: Host) {}

  /** `loaders` are the ways in which the file writes this import. */
  resolve(specifier: string, from: string, loaders: ReadonlySet<Loader>): Resolution {
    const { configs, consulted: read } = memo(this.settings, from, () => this.configsOf(from));
    const key = [specifier, folderOf(from), /\.\w*$/.exec(from), ...loaders, ...configs.map(({ path }) => path)];
    return memo(this.resolutions, key.join("\0"), () => {
      const consulted = [...read];
      const environments = (configs.length > 0 ? configs : [{ options: {} }]).flatMap(({ options }) =>
        this.environmentsOf(options, from, loaders, consulted),
      );
      // Conditions and formats do not bear on a relative path.
      const distinct = specifier.startsWith(".") ? environments.slice(0, 1) : environments;
      const found = distinct.map((environment) => this.find(specifier, from, environment, consulted));
      const [code, other] = new Set(found.flatMap((each) => each.code ?? []));
      const types = found.find((each) => each.types)?.types;
      if (!other) return { code, types, consulted: [...new Set(consulted)] };
      const problem = `\`${specifier}\` may load \`${baseName(code)}\` or \`${baseName(other)}\`, depending on how the program is built and run`;
      return { types, problem, consulted: [...new Set(consulted)] };
    });
  }

  /** Those that include the file; or, if none does, all that might. */
  private configsOf(from: string): { configs: Config[]; consulted: string[] } {
    const consulted: string[] = [];
    const all = this.projects.around(from, consulted);
    const own = all.length > 1 ? all.filter((config) => config.includes(from)) : all;
    return { configs: own.length > 0 ? own : all, consulted };
  }

  /** A program runs in Node, unless it is built for a bundler: then it may run in a browser too. */
  private environmentsOf(
    own: ts.CompilerOptions,
    from: string,
    loaders: ReadonlySet<Loader>,
    consulted: string[],
  ): Environment[] {
    const { Bundler, NodeNext: byNode } = ts.ModuleResolutionKind;
    const isForNode = own.module !== undefined && own.module >= Node16 && own.module <= NodeNext;
    const format = ts.getImpliedNodeFormatForFile(from, undefined, this.recording(consulted), {
      moduleResolution: isForNode ? byNode : Bundler,
    });
    const compilesToRequire =
      /\.cts$/.test(from) ||
      (TYPESCRIPT.test(from) && (isForNode ? format : own.module) === CommonJS && !/\.mts$/.test(from));
    const modes = [...(loaders.size > 0 ? loaders : ["import"])].map((loader) =>
      loader === "require" || compilesToRequire ? CommonJS : ESNext,
    );
    const platforms = own.moduleResolution === Bundler || own.module === Preserve ? ["node", "browser"] : ["node"];
    // Bundler resolution finds every file that the stricter kinds do.
    const lenient = {
      moduleResolution: Bundler,
      module: Preserve,
      allowJs: true,
      resolveJsonModule: true,
      traceResolution: false,
    };
    return platforms.flatMap((platform) => {
      const options = { ...own, ...lenient, customConditions: [platform, ...(own.customConditions ?? [])] };
      return modes.map((mode) => ({ options, mode }));
    });
  }

  private find(
    specifier: string,
    from: string,
    { options, mode }: Environment,
    consulted: string[],
  ): Omit<Resolution, "consulted"> {
    const disk = this.recording(consulted);
    const sourceOf = (path: string): string | undefined => {
      // A package of the same workspace is read from its sources, since what it has built may be stale or missing.
      const [, link, rest] = /^(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)(\/.*)$/.exec(path) ?? [];
      const real = link ? disk.realpath!(link) + rest : path;
      if (specifier.startsWith(".") || real.includes("/node_modules/")) return undefined;
      return this.projects.sourcesOf(real, consulted).find(disk.fileExists);
    };
    const hiding = (isHidden: (path: string) => boolean): string | undefined => {
      const fileExists = (path: string): boolean => !isHidden(path) && (disk.fileExists(path) || !!sourceOf(path));
      const host = { ...disk, fileExists };
      const found = ts.resolveModuleName(specifier, from, options, host, undefined, undefined, mode).resolvedModule;
      const path = found?.resolvedFileName;
      return path && SOURCE.test(path) ? (sourceOf(path) ?? path) : undefined;
    };
    const types = hiding(() => false);
    if (!types || !TYPESCRIPT.test(types)) return { code: types, types };
    const isDeclaration = DECLARATION.test(types);
    // A declaration file says less than its JavaScript does, unless it holds contracts.
    if (isDeclaration && mentionsAnnotation(disk.readFile(types) ?? "")) return { code: types, types };
    // Only in the project's own TypeScript does `./h.js` mean `h.ts` where both exist.
    const runsAsItIs = isJavaScript(from) || types.includes("/node_modules/");
    const script = runsAsItIs ? hiding((path) => TYPESCRIPT.test(path)) : undefined;
    const code = script ?? (isDeclaration ? hiding((path) => DECLARATION.test(path)) : undefined) ?? types;
    return { code, types: isDeclaration ? types : code };
  }

  private recording(consulted: string[]): ts.ModuleResolutionHost {
    const noted = (path: string): string => (consulted.push(path), path);
    return {
      fileExists: (path) => this.host.isFile(noted(path)),
      readFile: (path) => {
        const text = this.host.readFile(noted(path));
        return typeof text === "string" ? text : undefined;
      },
      // An open document may be in a folder that is not on disk yet, and so may the output of a package.
      directoryExists: (path) =>
        !/\/node_modules(\/@[^/]+)?(\/[^/]+)?\/?$/.test(path) || this.host.isDirectory(noted(path)),
      realpath: (path) => this.host.realPath(noted(path)),
    };
  }
}
