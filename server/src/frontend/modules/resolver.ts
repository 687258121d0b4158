// Import specifiers to files, by TypeScript's own rules.
import { ts } from "ts-morph";
import { mentionsAnnotation } from "../../annotations/mentions";
import { memo } from "../../text/memo";
import { folderOf, joinPath } from "../../text/paths";
import type { Host } from "../base/host";

export interface Resolution {
  path?: string;
  /** Every path that was asked about: files, folders and links, there or not. Nothing else can change the answer. */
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
    const folder = folderOf(from);
    return memo(this.resolutions, `${folder}\0${specifier}`, () => {
      const project = this.projectOf(folder);
      const consulted = [...project.consulted];
      const host = this.recording(consulted);
      const found = ts.resolveModuleName(specifier, from, project.options, host).resolvedModule;
      const path = found && SOURCE.test(found.resolvedFileName) ? implementation(found, host) : undefined;
      return { path, consulted };
    });
  }

  private projectOf(folder: string): Project {
    return memo(this.projects, folder, () => {
      const candidates = ["tsconfig.json", "jsconfig.json"].map((name) => joinPath(folder, name));
      const config = candidates.find((path) => this.host.isFile(path));
      if (config) {
        const consulted = [...candidates];
        return { options: lenient(this.readOptions(config, consulted, true)), consulted };
      }
      const parent = folderOf(folder);
      const outer = parent === folder ? { options: lenient({}), consulted: [] } : this.projectOf(parent);
      return { options: outer.options, consulted: [...candidates, ...outer.consulted] };
    });
  }

  /** Whatever can be made out: a broken configuration costs only the options that it garbles. */
  private readOptions(config: string, consulted: string[], followReferences: boolean): ts.CompilerOptions {
    try {
      const host = { ...this.recording(consulted), useCaseSensitiveFileNames: true, readDirectory: () => [] };
      const json = ts.parseJsonText(config, host.readFile(config) ?? "{}");
      const parsed = ts.parseJsonSourceFileConfigFileContent(json, host, folderOf(config), undefined, config);
      if (parsed.options.paths || !followReferences) return parsed.options;
      // A configuration that only lists others leaves `paths` to them.
      const referenced = (parsed.projectReferences ?? []).map(ts.resolveProjectReferencePath);
      const beside = referenced.filter((path) => folderOf(path) === folderOf(config));
      return (
        beside.map((path) => this.readOptions(path, consulted, false)).find(({ paths }) => paths) ?? parsed.options
      );
    } catch {
      return {};
    }
  }

  private recording(consulted: string[]): ts.ModuleResolutionHost {
    const noted = (path: string): string => (consulted.push(path), path);
    return {
      fileExists: (path) => this.host.isFile(noted(path)),
      readFile: (path) => {
        const text = this.host.readFile(noted(path));
        return typeof text === "string" ? text : undefined;
      },
      // An open document may be in a folder that is not on disk yet.
      directoryExists: (path) => !path.includes("/node_modules") || this.host.isDirectory(noted(path)),
      realpath: (path) => this.host.realPath(noted(path)),
    };
  }
}

/** A declaration file beside JavaScript says less than the JavaScript does, unless it holds contracts. */
function implementation({ resolvedFileName: path }: ts.ResolvedModule, host: ts.ModuleResolutionHost): string {
  const script = path.replace(/\.d\.([cm]?)ts$/, ".$1js");
  if (script === path || !host.fileExists(script)) return path;
  return mentionsAnnotation(host.readFile(path) ?? "") ? path : script;
}

/** Bundler resolution finds every file that the stricter modes do. */
function lenient(options: ts.CompilerOptions): ts.CompilerOptions {
  const moduleResolution = ts.ModuleResolutionKind.Bundler;
  return { ...options, moduleResolution, module: ts.ModuleKind.Preserve, allowJs: true, traceResolution: false };
}
