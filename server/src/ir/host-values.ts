/** The analyser's own built-in of this name. It is only ever looked at, to tell what kind of thing it is. */
export function hostValue(path: string): unknown {
  return path.split(".").reduce<unknown>((holder, name) => hostProperty(holder, name)?.value, globalThis);
}

/** Own or inherited. No getter is run. */
export function hostProperty(holder: unknown, name: string): PropertyDescriptor | undefined {
  for (let each = holder; Object(each) === each; each = Object.getPrototypeOf(each))
    if (Object.hasOwn(each as object, name)) return Object.getOwnPropertyDescriptor(each, name);
  return undefined;
}
