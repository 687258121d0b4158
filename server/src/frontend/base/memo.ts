/** `make`, run at most once and only when asked. */
export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** The entry for `key`, made on first use. */
export function memo<Key, Value>(table: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!table.has(key)) table.set(key, make());
  return table.get(key)!;
}
