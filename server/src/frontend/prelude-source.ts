/**
 * The built-in array methods, as JavaScript that is lowered like any other and never run. `arrayLike` is described at
 * `Prelude`. Unlike the real methods, these visit the holes of a sparse array.
 */
export const PRELUDE_SOURCE = `
function position(value, length, fallback) {
  if (value === undefined) return fallback;
  const whole = Math.trunc(value);
  return whole < 0 ? Math.max(length + whole, 0) : Math.min(whole, length);
}

function copy(array) {
  const length = array.length;
  const copied = arrayLike(array, length);
  for (let i = 0; i < length; i++) copied[i] = array[i];
  return copied;
}

const methods = {
  forEach(visit, self) {
    const length = this.length;
    for (let i = 0; i < length; i++) if (i < this.length) visit.call(self, this[i], i, this);
  },
  map(change, self) {
    const length = this.length;
    const mapped = arrayLike(this, length);
    for (let i = 0; i < length; i++) if (i < this.length) mapped[i] = change.call(self, this[i], i, this);
    return mapped;
  },
  reduce(step, ...start) {
    const length = this.length;
    if (start.length > 0) {
      let total = start[0];
      for (let i = 0; i < length; i++) if (i < this.length) total = step(total, this[i], i, this);
      return total;
    }
    if (length === 0) throw "an empty array";
    let total = this[0];
    for (let i = 1; i < length; i++) if (i < this.length) total = step(total, this[i], i, this);
    return total;
  },
  reduceRight(step, ...start) {
    const length = this.length;
    if (start.length > 0) {
      let total = start[0];
      for (let i = length - 1; i >= 0; i--) if (i < this.length) total = step(total, this[i], i, this);
      return total;
    }
    if (length === 0) throw "an empty array";
    let total = this[length - 1];
    for (let i = length - 2; i >= 0; i--) if (i < this.length) total = step(total, this[i], i, this);
    return total;
  },
  filter(test, self) {
    const length = this.length;
    const kept = [];
    for (let i = 0; i < length; i++) {
      if (i >= this.length) break;
      const element = this[i];
      if (test.call(self, element, i, this)) kept.push(element);
    }
    if (Array.isArray(this)) return kept;
    const count = kept.length;
    const typed = arrayLike(this, count);
    for (let i = 0; i < count; i++) typed[i] = kept[i];
    return typed;
  },
  some(test, self) {
    const length = this.length;
    for (let i = 0; i < length; i++) if (i < this.length && test.call(self, this[i], i, this)) return true;
    return false;
  },
  every(test, self) {
    const length = this.length;
    for (let i = 0; i < length; i++) if (i < this.length && !test.call(self, this[i], i, this)) return false;
    return true;
  },
  find(test, self) {
    const length = this.length;
    for (let i = 0; i < length; i++) {
      const element = this[i];
      if (test.call(self, element, i, this)) return element;
    }
    return undefined;
  },
  findIndex(test, self) {
    const length = this.length;
    for (let i = 0; i < length; i++) if (test.call(self, this[i], i, this)) return i;
    return -1;
  },
  findLast(test, self) {
    for (let i = this.length - 1; i >= 0; i--) {
      const element = this[i];
      if (test.call(self, element, i, this)) return element;
    }
    return undefined;
  },
  findLastIndex(test, self) {
    for (let i = this.length - 1; i >= 0; i--) if (test.call(self, this[i], i, this)) return i;
    return -1;
  },
  indexOf(sought, start) {
    const length = this.length;
    for (let i = position(start, length, 0); i < length; i++) if (this[i] === sought) return i;
    return -1;
  },
  includes(sought, start) {
    const length = this.length;
    for (let i = position(start, length, 0); i < length; i++) {
      const element = this[i];
      if (element === sought || (Number.isNaN(sought) && Number.isNaN(element))) return true;
    }
    return false;
  },
  slice(start, end) {
    if (start === undefined && end === undefined) return copy(this);
    const first = position(start, this.length, 0);
    const count = Math.max(position(end, this.length, this.length) - first, 0);
    const part = arrayLike(this, count);
    for (let i = 0; i < count; i++) part[i] = this[first + i];
    return part;
  },
  concat(...parts) {
    let joined = [...this];
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      joined = Array.isArray(part) ? [...joined, ...part] : [...joined, part];
    }
    return joined;
  },
  fill(value, start, end) {
    const last = position(end, this.length, this.length);
    for (let i = position(start, this.length, 0); i < last; i++) this[i] = value;
    return this;
  },
  at(index) {
    const whole = index === undefined ? 0 : Math.trunc(index);
    return this[whole < 0 ? this.length + whole : whole];
  },
  reverse() {
    const length = this.length;
    const original = copy(this);
    for (let i = 0; i < length; i++) this[i] = original[length - 1 - i];
    return this;
  },
  toReversed() {
    const length = this.length;
    const reversed = arrayLike(this, length);
    for (let i = 0; i < length; i++) reversed[i] = this[length - 1 - i];
    return reversed;
  },
  toSorted(order) {
    return order === undefined ? copy(this).sort() : copy(this).sort(order);
  },
  set(source, start) {
    const offset = start === undefined ? 0 : Math.trunc(start);
    const length = source.length;
    if (offset < 0 || offset + length > this.length) throw "out of range";
    const values = [...source];
    for (let i = 0; i < length; i++) this[offset + i] = values[i];
  },
};

const statics = {
  from(source, change, self) {
    const stated = source.length;
    const length = Number.isInteger(stated) && stated >= 0 ? stated : Math.max(Math.trunc(stated), 0);
    const made = arrayLike([], length);
    if (change === undefined) for (let i = 0; i < length; i++) made[i] = source[i];
    else for (let i = 0; i < length; i++) made[i] = change.call(self, source[i], i);
    return made;
  },
  of(...elements) {
    return elements;
  },
};
`;
