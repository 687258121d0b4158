// Import specifiers to files, by TypeScript's own rules.
import { posix } from "node:path";
import { ts } from "ts-morph";
import { mentionsAnnotation } from "../../annotations/mentions";
import type { Host } from "../host";
import { memo } from "../once";

export interface Resolution {
  path?: string;
  /** Files, there or not, whose making or changing could give another answer. */
  consulted: string[];
}

interface Project {
  options: ts.CompilerOptions;
  consulted: string[];
}

const SOURCE = /\.[cm]?[jt]sx?$/i;

export class Resolver {
  private readonly projects = new Map<string, Project>();
  private readonly resolutions = new Map<string, Resolution>();

  constructor(private readonly host: Host) {}

  resolve(specifier: string, from: string): Resolution {
    const folder = posix.dirname(from);
    return memo(this.resolutions, `${folder}\0${specifier}`, () => {
      const project = this.projectOf(folder);
      const consulted = [...project.consulted];
      const found = ts.resolveModuleName(specifier, from, project.options, this.recording(consulted)).resolvedModule;
      const path = found && SOURCE.test(found.resolvedFileName) ? this.implementation(found, consulted) : undefined;
      return { path, consulted };
    });
  }

  /** A declaration file beside JavaScript says less than the JavaScript does, unless it holds contracts. */
  private implementation({ resolvedFileName: path }: ts.ResolvedModule, consulted: string[]): string {
    const script = path.replace(/\.d\.([cm]?)ts$/, ".$1js");
    if (script === path || !this.host.isFile(script)) return path;
    consulted.push(path);
    return mentionsAnnotation(this.read(path) ?? "") ? path : script;
  }

  private projectOf(folder: string): Project {
    return memo(this.projects, folder, () => {
      const candidates = ["tsconfig.json", "jsconfig.json"].map((name) => posix.join(folder, name));
      const config = candidates.find((path) => this.host.isFile(path));
      if (config) {
        const consulted = [...candidates];
        return { options: lenient(this.readOptions(config, consulted, true)), consulted };
      }
      const parent = posix.dirname(folder);
      const outer =
        parent === folder || parent === "." ? { options: lenient({}), consulted: [] } : this.projectOf(parent);
      return { options: outer.options, consulted: [...candidates, ...outer.consulted] };
    });
  }

  /** Whatever can be made out: a broken configuration costs only the options that it garbles. */
  private readOptions(config: string, consulted: string[], followReferences: boolean): ts.CompilerOptions {
    try {
      const json = ts.parseJsonText(config, this.read(config) ?? "{}");
      const host = { ...this.recording(consulted), useCaseSensitiveFileNames: true, readDirectory: () => [] };
      const parsed = ts.parseJsonSourceFileConfigFileContent(json, host, posix.dirname(config), undefined, config);
      if (parsed.options.paths || !followReferences) return parsed.options;
      // A configuration that only lists others leaves `paths` to them.
      const referenced = (parsed.projectReferences ?? []).map(ts.resolveProjectReferencePath);
      const beside = referenced.filter((path) => posix.dirname(path) === posix.dirname(config));
      consulted.push(...beside);
      return (
        beside.map((path) => this.readOptions(path, consulted, false)).find(({ paths }) => paths) ?? parsed.options
      );
    } catch {
      return {};
    }
  }

  private recording(consulted: string[]): ts.ModuleResolutionHost {
    return {
      fileExists: (path) => {
        const exists = this.host.isFile(path);
        if (exists ? path.endsWith(".json") : !path.includes("/node_modules/")) consulted.push(path);
        return exists;
      },
      readFile: (path) => this.read(path),
      directoryExists: (path) => !path.includes("/node_modules") || this.host.isDirectory(path),
      realpath: (path) => this.host.realPath(path),
    };
  }

  private read(path: string): string | undefined {
    const text = this.host.readFile(path);
    return typeof text === "string" ? text : undefined;
  }
}

/** Bundler resolution finds every file that the stricter modes do. */
function lenient(options: ts.CompilerOptions): ts.CompilerOptions {
  const moduleResolution = ts.ModuleResolutionKind.Bundler;
  return { ...options, moduleResolution, module: ts.ModuleKind.Preserve, allowJs: true, traceResolution: false };
}
