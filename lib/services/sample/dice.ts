/** Chance that always falls the same way for one seed. */
export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x85ebca6b);
  }

  /** In [0, 1). */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** A whole number, both ends included. */
  between(least: number, most: number): number {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  pick<Option>(options: readonly Option[], weightOf: (option: Option) => number = () => 1): Option {
    let left = this.next() * options.reduce((sum, option) => sum + weightOf(option), 0);
    for (const option of options) {
      left -= weightOf(option);
      if (left < 0) return option;
    }
    throw new Error("There is nothing to pick from");
  }

  /** Earlier options come up more often. */
  favour<Option>(options: readonly Option[]): Option {
    return this.pick(options, (option) => 1 / (options.indexOf(option) + 2));
  }
}
