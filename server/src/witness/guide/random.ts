/** A seeded xorshift generator: a verdict must be the same on every machine and at every run. */
export class Random {
  private state = 0x2545f491;

  /** In [0, 1), with all 53 bits random: roundings depend on the last ones. */
  fraction(): number {
    return ((this.next() >>> 6) * 2 ** 27 + (this.next() >>> 5)) / 2 ** 53;
  }

  between(lo: number, hi: number): number {
    const share = this.fraction();
    return lo * (1 - share) + hi * share;
  }

  /** Both ends included. */
  integer(lo: number, hi: number): number {
    return lo + Math.floor(this.fraction() * (hi - lo + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  sign(): number {
    return this.chance(0.5) ? 1 : -1;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.integer(0, options.length - 1)];
  }

  private next(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return this.state;
  }
}
