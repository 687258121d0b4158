/** The analyser's own built-in of this name. It is only ever looked at, to tell what kind of thing it is. */
export function hostValue(path: string): unknown {
  const own = (holder: unknown, name: string): unknown => {
    for (let each = holder; Object(each) === each; each = Object.getPrototypeOf(each))
      if (Object.hasOwn(each as object, name)) return Object.getOwnPropertyDescriptor(each, name)!.value;
    return undefined;
  };
  return path.split(".").reduce(own, globalThis);
}
