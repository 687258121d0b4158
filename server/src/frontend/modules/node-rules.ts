// Where Node finds a module, in so far as the TypeScript compiler would look elsewhere.

/** Those that need no `node:`. Node loads them even where a package of the same name is installed. */
const BUILT_IN = new Set(
  `assert async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel dns domain events fs
  http http2 https inspector module net os path perf_hooks process punycode querystring readline repl stream
  string_decoder sys timers tls trace_events tty url util v8 vm wasi worker_threads zlib`.split(/\s+/),
);

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

export function isNodeModule(specifier: string): boolean {
  return specifier.startsWith("node:") || BUILT_IN.has(specifier);
}

/** The sets of conditions that Node matches. Only its later versions have `module-sync`. */
export const NODE_CONDITIONS = [
  ["node", "node-addons"],
  ["node", "node-addons", "module-sync"],
];

/** A `package.json` without the entries that only the compiler reads. */
export function withoutTypes(manifest: string): string {
  try {
    const isForCompiler = (key: string): boolean => /^(types(@.*)?|typings|typesVersions)$/.test(key);
    return JSON.stringify(JSON.parse(manifest, (key, value: unknown) => (isForCompiler(key) ? undefined : value)));
  } catch {
    return manifest;
  }
}

/** What Node tries for a relative specifier, before it takes it for a folder. An `import` is a URL. */
export function filesNamed(specifier: string, isRequired: boolean): string[] {
  if (specifier.endsWith("/")) return [];
  if (isRequired) return [specifier, `${specifier}.js`, `${specifier}.json`];
  try {
    return [decodeURIComponent(specifier.replace(/[?#].*/, ""))];
  } catch {
    return [];
  }
}
