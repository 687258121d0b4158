/** Gives items a partner among `others`, each at most once: first those that agree on the first key, and so on. */
export function pairOff<T>(items: T[], others: T[], ...keys: ((item: T) => string)[]): Map<T, T> {
  const partners = new Map<T, T>();
  const free = [...others];
  for (const keyOf of keys) {
    for (const item of items) {
      const index = partners.has(item) ? -1 : free.findIndex((other) => keyOf(other) === keyOf(item));
      if (index >= 0) partners.set(item, free.splice(index, 1)[0]);
    }
  }
  return partners;
}
