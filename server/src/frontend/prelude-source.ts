/**
 * Built-ins, as JavaScript that is lowered like any other and never run. Unlike the real array methods, these visit the
 * holes of a sparse array. Each interpreter provides three intrinsics:
 *
 * - `arrayLike(model, length)`: a new array of the kind of `model`, all of whose elements the caller goes on to write;
 * - `listOf(value)`: the items of a `Map` or a `Set`, and anything else as it is;
 * - `enumerableKeys(object)`: the names that `for…in` visits.
 *
 * `notModelled` is no such thing, so a call of it is unknown code. A member whose name is in parentheses serves a use that
 * lowering has seen: `(values)` is `values()` where that is iterated at once, `(get)` is `get(key)!`, and `(item)` is one
 * step of `for…of`. A field is named as a program would reach it, for the sake of messages.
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
    if (Array.isArray(arrayLike(this, 0))) return kept;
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
  flatMap(change, self) {
    const parts = this.map((element, i) => {
      const part = change.call(self, element, i, this);
      return Array.isArray(part) ? copy(part) : part;
    });
    return parts.flat();
  },
  flat(depth) {
    if (depth !== undefined && depth !== 1) return notModelled(this, depth);
    const flat = [];
    for (let i = 0; i < this.length; i++) {
      const part = this[i];
      if (!Array.isArray(part)) flat.push(part);
      else for (let j = 0; j < part.length; j++) flat.push(part[j]);
    }
    return flat;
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
    // An array is iterated to its end as that is by then.
    if (change !== undefined && Array.isArray(source) && source.length !== stated) notModelled(made, source, change);
    return made;
  },
  of(...elements) {
    return elements;
  },
};

const objectStatics = {
  values(source) {
    return Object.keys(source).map((key) => source[key]);
  },
  entries(source) {
    return Object.keys(source).map((key) => [key, source[key]]);
  },
  assign(target, ...sources) {
    for (const source of sources) if (source != null) for (const key of Object.keys(source)) target[key] = source[key];
    return target;
  },
  fromEntries(entries) {
    const made = {};
    for (const entry of entries) made[entry[0]] = entry[1];
    return made;
  },
};

function isSameKey(a, b) {
  return a === b || (Number.isNaN(a) && Number.isNaN(b));
}

class BuiltInMap {
  constructor(entries) {
    this["keys()"] = [];
    this["values()"] = [];
    if (entries != null) for (const entry of entries) this.set(entry[0], entry[1]);
  }
  get size() {
    return this["values()"].length;
  }
  has(key) {
    return this["keys()"].includes(key);
  }
  get(key) {
    for (let i = 0; i < this["values()"].length; i++) if (isSameKey(this["keys()"][i], key)) return this["values()"][i];
    return undefined;
  }
  "(get)"(key) {
    return this["values()"][this["keys()"].findIndex((each) => isSameKey(each, key))];
  }
  set(key, value) {
    const at = this["keys()"].findIndex((each) => isSameKey(each, key));
    if (at >= 0 && at < this["values()"].length) this["values()"][at] = value;
    else {
      this["keys()"].push(key);
      this["values()"].push(value);
    }
    return this;
  }
  forEach(visit, self) {
    for (let i = 0; i < this["values()"].length; i++) visit.call(self, this["values()"][i], this["keys()"][i], this);
  }
  "(keys)"() {
    return this["keys()"];
  }
  "(values)"() {
    return this["values()"];
  }
  "(entries)"() {
    return this;
  }
  "(item)"(i) {
    return [this["keys()"][i], this["values()"][i]];
  }
  "(all)"() {
    return this["values()"].map((value, i) => [this["keys()"][i], value]);
  }
}

class BuiltInSet {
  constructor(values) {
    this["values()"] = [];
    if (values != null) for (const value of values) this.add(value);
  }
  get size() {
    return this["values()"].length;
  }
  has(value) {
    return this["values()"].includes(value);
  }
  add(value) {
    if (!this["values()"].includes(value)) this["values()"].push(value);
    return this;
  }
  forEach(visit, self) {
    for (let i = 0; i < this["values()"].length; i++) visit.call(self, this["values()"][i], this["values()"][i], this);
  }
  "(keys)"() {
    return this;
  }
  "(values)"() {
    return this;
  }
  "(item)"(i) {
    return this["values()"][i];
  }
  "(all)"() {
    return this["values()"];
  }
}

class BuiltInDate {
  constructor(...given) {
    const time = given.length === 0 ? Date.now() : given.length === 1 ? given[0] : undefined;
    this["getTime()"] = Number.isFinite(time) && Math.abs(time) <= 8.64e15 ? Math.trunc(time) : notModelled(given);
  }
  getTime() {
    return this["getTime()"];
  }
  valueOf() {
    return this["getTime()"];
  }
}
`;
