// The names of properties.

/** The names under which JavaScript looks for a method when it converts an object. */
export const TO_PRIMITIVE: readonly string[] = ["valueOf", "toString"];
export const TO_JSON = "toJSON";
export const CONVERTERS: readonly string[] = [...TO_PRIMITIVE, TO_JSON];

/** A plain numeral of up to nine digits is surely an array index. */
export function isIndex(name: string): boolean {
  return /^(0|[1-9]\d{0,8})$/.test(name);
}

/** A private field has the name that it is written with. On what is no instance, that is an ordinary key: `"#fff"`. */
export function mayBePrivate(name: string, isInstance: boolean): boolean {
  return isInstance && name.startsWith("#");
}

/** Whether other code is meant to use a class's member of this name. */
export function isPublicName(name: string): boolean {
  return !/^(#|\[Symbol\.|prototype$|constructor$)/.test(name);
}

/** Names that are listed as they were made, in the order that JavaScript enumerates them. */
export function inKeyOrder(names: Iterable<string>): string[] {
  const ordered: Record<string, true> = Object.create(null);
  for (const name of names) ordered[name] = true;
  return Object.keys(ordered);
}
