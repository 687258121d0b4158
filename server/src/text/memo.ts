/** `make`, run at most once and only when asked. */
export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** A `Map` or a `WeakMap`. */
type Table<Key, Value> = Pick<Map<Key, Value>, "has" | "get"> & { set(key: Key, value: Value): unknown };

/** The entry for `key`, made on first use. */
export function memo<Key, Value>(table: Table<Key, Value>, key: Key, make: () => Value): Value {
  let value = table.get(key);
  if (value === undefined && !table.has(key)) table.set(key, (value = make()));
  return value!;
}

/** `object`, with a property for each of `makers` that is worked out when it is first read. */
export function withLazy<Eager, Lazy>(object: Eager, makers: { [Key in keyof Lazy]: () => Lazy[Key] }): Eager & Lazy {
  for (const key in makers) Object.defineProperty(object, key, { get: once(makers[key]), enumerable: true });
  return object as Eager & Lazy;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) memo(groups, keyOf(item), () => []).push(item);
  return groups;
}
