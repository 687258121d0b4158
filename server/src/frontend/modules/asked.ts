// What importers have looked at in a module. Where imports lead back to a file, its own functions may rest on that.

/** Any of the code, only the types, or only what is exported under one name. */
export type Wanted = "code" | "types" | { readonly name: string };

export interface Asked {
  readonly code?: boolean;
  readonly types?: boolean;
  readonly names: ReadonlySet<string>;
}

/** The same object if `wanted` adds nothing, so that those who keep it can share what they work out from it. */
export function withWanted(asked: Asked = { names: new Set() }, wanted: Wanted): Asked {
  if (asked.code) return asked;
  if (typeof wanted === "string") return asked[wanted] ? asked : { ...asked, [wanted]: true };
  // A copy, as a slice would keep the importer's text alive.
  return asked.names.has(wanted.name)
    ? asked
    : { ...asked, names: new Set(asked.names).add(structuredClone(wanted.name)) };
}
