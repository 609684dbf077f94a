// A set of workers is a bit for each, 32 to a word.

export const wordOf = (worker: number): number => worker >> 5;
export const bitOf = (worker: number): number => 1 << (worker & 31);

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The position of the lowest bit that is set. */
export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/** A step for each bit of an array of words. A word's 32 are kept as one word a binary digit, and so change at once. */
export class Stamps {
  private readonly digits: number;
  private readonly words: Int32Array;

  constructor(words: number, lastStep: number) {
    this.digits = Stamps.digitsFor(lastStep);
    this.words = new Int32Array(words * this.digits);
  }

  static digitsFor(lastStep: number): number {
    return 32 - Math.clz32(lastStep);
  }

  set(word: number, bits: number, step: number): void {
    const { words, digits } = this;
    for (let digit = 0, at = word * digits; digit < digits; digit++, at++) {
      words[at] = (words[at] & ~bits) | (bits & -((step >> digit) & 1));
    }
  }

  get(word: number, position: number): number {
    const { words, digits } = this;
    let step = 0;
    for (let digit = 0; digit < digits; digit++) step |= ((words[word * digits + digit] >> position) & 1) << digit;
    return step;
  }

  /** The bits of a word that have this step. */
  having(word: number, step: number): number {
    const { words, digits } = this;
    let bits = -1;
    for (let digit = 0; digit < digits; digit++) bits &= words[word * digits + digit] ^ (((step >> digit) & 1) - 1);
    return bits;
  }
}
