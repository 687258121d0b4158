import { memo } from "../../text/memo";

/** Works through items until none is new, or has read something that has grown since. */
export class Worklist<Item, Key> {
  private readonly pending = new Set<Item>();
  private readonly readers = new Map<Key, Set<Item>>();
  private current: Item | undefined;

  add(item: Item): void {
    this.pending.add(item);
  }

  noteRead(key: Key): void {
    if (this.current) memo(this.readers, key, () => new Set()).add(this.current);
  }

  noteGrowth(key: Key): void {
    for (const item of this.readers.get(key) ?? []) this.pending.add(item);
    this.readers.delete(key);
  }

  finish(work: (item: Item) => void): void {
    for (const item of this.pending) {
      this.pending.delete(item);
      work((this.current = item));
    }
    this.current = undefined;
  }
}
