/** A binary heap that gives the largest `bound` first, and of equal ones the deepest. */
export class PriorityQueue<Item extends { readonly bound: number; readonly depth: number }> {
  readonly items: Item[] = [];

  get top(): Item | undefined {
    return this.items[0];
  }

  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && precedes(item, items[(at - 1) >> 1]); at = (at - 1) >> 1) items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }

  pop(): void {
    const { items } = this;
    const last = items.pop();
    if (!last || items.length === 0) return;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * child + 1) {
      if (child + 1 < items.length && precedes(items[child + 1], items[child])) child++;
      if (!precedes(items[child], last)) break;
      items[at] = items[child];
    }
    items[at] = last;
  }
}

function precedes(a: { bound: number; depth: number }, b: { bound: number; depth: number }): boolean {
  return a.bound > b.bound || (a.bound === b.bound && a.depth > b.depth);
}
