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
  const values: Record<string, () => unknown> = {};
  Object.defineProperty(object, LAZY, { value: values });
  for (const key in makers) {
    values[key] = once(makers[key]);
    Object.defineProperty(
      object,
      key,
      memo(LAZY_PROPERTIES, key, () => lazyProperty(key)),
    );
  }
  return object as Eager & Lazy;
}

const LAZY = Symbol("lazy");

/** V8 keeps a getter in the object's hidden class. One that is a closure would keep its file alive, and make the object slow. */
const LAZY_PROPERTIES = new Map<string, PropertyDescriptor>();

function lazyProperty(key: string): PropertyDescriptor {
  return {
    enumerable: true,
    get(this: { [LAZY]: Record<string, () => unknown> }) {
      return this[LAZY][key]();
    },
  };
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) memo(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** `start`, and all that `next` leads to from there. */
export function closure<Item>(start: Iterable<Item>, next: (item: Item) => Iterable<Item> | undefined): Set<Item> {
  const reached = new Set(start);
  for (const item of reached) for (const other of next(item) ?? []) reached.add(other);
  return reached;
}
