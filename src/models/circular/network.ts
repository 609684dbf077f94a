import { bitOf, countBits, Stamps, wordOf } from "./bits.js";
import { linkStrength } from "./equations.js";
import type { CircularInputs } from "./inputs.js";
import { disc, HOME, type Land, MOORE, Occupants, type Reach } from "./land.js";

interface Layout {
  readonly steps: number;
  readonly life: number;
  readonly tracksStrength: boolean;
  readonly width: number;
}

function layoutOf(inputs: CircularInputs): Layout {
  const { size, regions, decay } = inputs;
  const steps = inputs.warmUp + inputs.years.length;
  let life = 1;
  while (life <= steps && linkStrength(decay, life) > 0) life++;
  const tracksStrength = inputs.return.ties !== "linkAge" || life <= steps;
  return { steps, life, tracksStrength, width: wordOf(Math.ceil(size / regions)) + 1 };
}

/** What the links would take if all in a region knew each other. */
export function networkBytes(inputs: CircularInputs): number {
  const { steps, tracksStrength, width } = layoutOf(inputs);
  return Math.ceil(inputs.size / inputs.regions) * width * (6 + (tracksStrength ? 8 : 4) * Stamps.digitsFor(steps));
}

/**
 * Who knows whom. Each worker has a row of `width` words, with a bit for everybody in their region. Over much of the
 * paper's grid nearly all know each other, and words then handle 32 links at a time.
 */
export class Network {
  readonly width: number;
  readonly known: Int32Array;
  /** Laid out like `known`. A row's first `filledCount` cells list its words that hold any link. */
  readonly filled: Uint16Array;
  readonly filledCount: Int32Array;
  readonly degree: Int32Array;
  /** The step in which each link of `known` was made. */
  readonly formed: Stamps;
  /** The step in which two workers were last neighbours. Kept only if Eq. 7 reads it, or if a link can wear out. */
  readonly together: Stamps | undefined;
  /** The steps apart after which a link has no strength left. */
  readonly life: number;
  /** Twice the number of links. */
  ends = 0;

  private readonly ownPatch: boolean;
  private readonly reaches: readonly Reach[];
  private readonly occupants: Occupants;
  private readonly linkedAt: Int32Array;
  /** Bit sets: the workers near a patch, and those of them who make no link. `nearWords` lists the words in use. */
  private readonly near: Int32Array;
  private readonly passedOver: Int32Array;
  private readonly nearWords: Int32Array;

  constructor(
    private readonly land: Land,
    size: number,
    inputs: CircularInputs,
  ) {
    const { steps, life, tracksStrength, width } = layoutOf(inputs);
    this.life = life;
    this.width = width;
    const words = size * width;
    this.known = new Int32Array(words);
    this.filled = new Uint16Array(words);
    this.filledCount = new Int32Array(size);
    this.degree = new Int32Array(size);
    this.formed = new Stamps(words, steps);
    this.together = tracksStrength ? new Stamps(words, steps) : undefined;
    this.ownPatch = inputs.ownPatch;
    this.reaches = [MOORE, disc(inputs.cityRadius)];
    this.occupants = new Occupants(land, size);
    this.linkedAt = new Int32Array(size).fill(-1);
    this.near = new Int32Array(this.width);
    this.passedOver = new Int32Array(this.width);
    this.nearWords = new Int32Array(this.width);
  }

  knows(worker: number, other: number): boolean {
    return (this.known[worker * this.width + wordOf(other)] & bitOf(other)) !== 0;
  }

  /** Links all neighbours, and renews the links that they have. */
  link(patches: Int32Array, step: number): void {
    const { occupants, near, passedOver, nearWords } = this;
    const { sorted } = occupants;
    occupants.sort(patches);
    for (let from = 0, to = 0; from < sorted.length; from = to) {
      const patch = patches[sorted[from]];
      while (to < sorted.length && patches[sorted[to]] === patch) to++;
      const words = this.gather(patch, patches);
      for (let at = from; at < to && words > 0; at++) this.meet(sorted[at], words, step);
      for (let index = 0; index < words; index++) near[nearWords[index]] = passedOver[nearWords[index]] = 0;
    }
    this.linkedAt.set(patches);
  }

  /** Drops the links that have no strength left. */
  weaken(step: number): void {
    const { together, known, filled, filledCount, degree, width } = this;
    if (together === undefined || step <= this.life) return;
    for (let worker = 0, row = 0; worker < degree.length; worker++, row += width) {
      let kept = 0;
      for (let index = 0; index < filledCount[worker]; index++) {
        const word = row + filled[row + index];
        const worn = known[word] & together.having(word, step - this.life);
        known[word] ^= worn;
        degree[worker] -= countBits(worn);
        this.ends -= countBits(worn);
        if (known[word] !== 0) filled[row + kept++] = word - row;
      }
      filledCount[worker] = kept;
    }
  }

  /** Fills `near` for a patch, and returns how many words that took: none if nothing can have changed there. */
  private gather(patch: number, patches: Int32Array): number {
    const { occupants, linkedAt, near, passedOver, nearWords } = this;
    const { found } = occupants;
    const country = this.land.countryOf(patch);
    const count = occupants.near(patch, this.reaches[country]);
    let stayers = 0;
    while (stayers < count && linkedAt[found[stayers]] === patches[found[stayers]]) stayers++;
    if (count === 1 || (stayers === count && this.together === undefined)) return 0;
    const skipped = country === HOME && !this.ownPatch ? patch : -1;
    let words = 0;
    for (let index = 0; index < count; index++) {
      const other = found[index];
      const word = wordOf(other);
      if (near[word] === 0) nearWords[words++] = word;
      near[word] |= bitOf(other);
      if (patches[other] === skipped) passedOver[word] |= bitOf(other);
    }
    return words;
  }

  private meet(worker: number, words: number, step: number): void {
    const { known, filled, filledCount, formed, together, near, passedOver, nearWords } = this;
    const row = worker * this.width;
    const ownWord = wordOf(worker);
    const before = passedOver[ownWord];
    passedOver[ownWord] |= bitOf(worker);
    let made = 0;
    for (let index = 0; index < words; index++) {
      const word = nearWords[index];
      const had = known[row + word];
      const fresh = near[word] & ~(had | passedOver[word]);
      if (together !== undefined) together.set(row + word, near[word], step);
      if (fresh === 0) continue;
      if (had === 0) filled[row + filledCount[worker]++] = word;
      known[row + word] = had | fresh;
      formed.set(row + word, fresh, step);
      made += countBits(fresh);
    }
    passedOver[ownWord] = before;
    this.degree[worker] += made;
    this.ends += made;
  }
}
