// Import specifiers to the files that will run, and to those that declare their types.
import { ts } from "ts-morph";
import { mentionsAnnotation } from "../../annotations/mentions";
import { memo } from "../../text/memo";
import { baseName, folderOf, resolvePath } from "../../text/paths";
import type { Host } from "../base/host";
import { isJavaScript } from "../syntax/parse";
import type { WrittenImport } from "./import-text";
import { filesNamed, isNodeModule, isRelative, NODE_CONDITIONS, withoutTypes } from "./node-rules";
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
  /** No compiler or bundler has a say. */
  isPlainNode: boolean;
}

interface Settings {
  /** Those that include the file; or, if none does, all that might. */
  configs: Config[];
  /** Its path, with links followed. */
  real: string;
  consulted: string[];
}

type Loader = WrittenImport["loader"];

const { CommonJS, ESNext, Node16, NodeNext, Preserve } = ts.ModuleKind;
const SOURCE = /\.([cm]?[jt]sx?|json)$/i;
const DECLARATION = /\.d\.[cm]?ts$/;
const TYPESCRIPT = /\.[cm]?tsx?$/;

export class Resolver {
  private readonly projects = new Projects((consulted) => this.recording(consulted));
  private readonly settings = new Map<string, Settings>();
  private readonly resolutions = new Map<string, Resolution>();

  constructor(private readonly host: Host) {}

  /** `loaders` are the ways in which the file writes this import. */
  resolve(specifier: string, from: string, loaders: ReadonlySet<Loader>): Resolution {
    const { configs, real, consulted: read } = memo(this.settings, from, () => this.settingsOf(from));
    const place = [folderOf(from), folderOf(real), /\.\w*$/.exec(from)];
    const key = [specifier, ...place, ...loaders, ...configs.map(({ path }) => path)];
    return memo(this.resolutions, key.join("\0"), () => {
      const consulted = [...read];
      const environments = optionsFor(real, configs).flatMap((options) =>
        // Conditions and formats do not bear on a relative path.
        this.environmentsOf(options, from, loaders, consulted).slice(0, isRelative(specifier) ? 1 : undefined),
      );
      const found = environments.map((environment) => {
        const [seen, run] = [...new Set([from, real])].map((at) => this.find(specifier, at, environment, consulted));
        // A link's imports start from where it leads. Where that makes no difference, the paths stay as the user has them.
        return run?.code && run.code !== (seen.code && this.host.realPath(seen.code)) ? run : seen;
      });
      const [code, other] = new Set(found.flatMap((each) => each.code ?? []));
      const types = found.find((each) => each.types)?.types;
      const isNodes = isNodeModule(specifier) && (isJavaScript(from) || !code || code.includes("/node_modules/"));
      const problem = isNodes
        ? `\`${specifier}\` is a module of Node's own`
        : other &&
          `\`${specifier}\` may load \`${baseName(code)}\` or \`${baseName(other)}\`, depending on how the program is built and run`;
      return { ...(problem ? { problem } : { code }), types, consulted: [...new Set(consulted)] };
    });
  }

  private settingsOf(from: string): Settings {
    const consulted: string[] = [];
    const all = this.projects.around(from, consulted);
    const own = all.length > 1 ? all.filter((config) => config.includes(from)) : all;
    return { configs: own.length > 0 ? own : all, real: this.host.realPath(from), consulted };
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
    const isBundled = own.moduleResolution === Bundler || own.module === Preserve;
    const platforms = isBundled ? [...NODE_CONDITIONS, ["browser"]] : NODE_CONDITIONS;
    // Bundler resolution finds every file that the stricter kinds do.
    const lenient = {
      moduleResolution: Bundler,
      module: Preserve,
      allowJs: true,
      resolveJsonModule: true,
      traceResolution: false,
    };
    return platforms.flatMap((platform) => {
      const options = { ...own, ...lenient, customConditions: [...platform, ...(own.customConditions ?? [])] };
      return modes.map((mode) => ({ options, mode, isPlainNode: own === PLAIN_NODE }));
    });
  }

  private find(
    specifier: string,
    from: string,
    { options, mode, isPlainNode }: Environment,
    consulted: string[],
  ): Omit<Resolution, "consulted"> {
    const disk = this.recording(consulted);
    const sourceOf = (path: string): string | undefined => {
      // A package of the same workspace is read from its sources, since what it has built may be stale or missing.
      const [, link, rest] = /^(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)(\/.*)$/.exec(path) ?? [];
      const real = link ? disk.realpath!(link) + rest : path;
      if (isRelative(specifier) || real.includes("/node_modules/")) return undefined;
      return this.projects.sourcesOf(real, consulted).find(disk.fileExists);
    };
    const manifestForCode = (path: string): string | undefined => withoutTypes(disk.readFile(path) ?? "");
    const hiding = (isHidden: (path: string) => boolean, readFile = disk.readFile): string | undefined => {
      const fileExists = (path: string): boolean => !isHidden(path) && (disk.fileExists(path) || !!sourceOf(path));
      const host = { ...disk, fileExists, readFile };
      const found = ts.resolveModuleName(specifier, from, options, host, undefined, undefined, mode).resolvedModule;
      const path = found?.resolvedFileName;
      return path && SOURCE.test(path) ? (sourceOf(path) ?? path) : undefined;
    };
    const types = hiding(() => false);
    const isDeclaration = types !== undefined && DECLARATION.test(types);
    // A declaration file says less than its JavaScript does, unless it holds contracts.
    if (isDeclaration && mentionsAnnotation(disk.readFile(types) ?? "")) return { code: types, types };
    const names = isPlainNode && isRelative(specifier) ? filesNamed(specifier, mode === CommonJS) : [];
    const named = names.map((name) => resolvePath(folderOf(from), name)).find(disk.fileExists);
    if (!types && !named) return {};
    // Only in the project's own TypeScript does `./h.js` mean `h.ts` where both exist.
    const runsAsItIs = isJavaScript(from) || types?.includes("/node_modules/");
    const isBuiltFirst = (path: string): boolean => TYPESCRIPT.test(path) || (isPlainNode && path.endsWith(".jsx"));
    const code =
      named ??
      (runsAsItIs ? hiding(isBuiltFirst, manifestForCode) : undefined) ??
      (isDeclaration ? hiding((path) => DECLARATION.test(path), manifestForCode) : undefined) ??
      types!;
    // Node tries these before it takes a name for a folder, or adds `.js` to it.
    const rivals =
      mode === CommonJS && !named ? [code.replace(/\/index\.js$/, ".json"), code.replace(/\.js$/, "")] : [];
    const isShadowed =
      runsAsItIs && !specifier.endsWith(".js") && rivals.some((path) => path !== code && disk.fileExists(path));
    return SOURCE.test(code) && !isShadowed ? { code, types: isDeclaration ? types : code } : {};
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

const PLAIN_NODE: ts.CompilerOptions = {};

/** JavaScript may be run as it is. Of a project's options, only those that pick conditions reach into its packages. */
function optionsFor(path: string, configs: readonly Config[]): ts.CompilerOptions[] {
  const isInstalled = path.includes("/node_modules/");
  const own = configs.map(({ options }) => {
    const { module, moduleResolution, customConditions } = options;
    return isInstalled ? { module, moduleResolution, customConditions } : options;
  });
  return isJavaScript(path) ? [...own, PLAIN_NODE] : own.length > 0 ? own : [{}];
}
