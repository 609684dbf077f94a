import { derivedHigh, derivedLow, type Key, streamOf, uniform } from "../engine/random.js";

const COMMUNITY = streamOf("community");

/**
 * One community's part of a list that all the communities share, such as the founders. The list is dealt in rounds, and
 * each round gives one item to each community, starting from a random one. So every item goes to exactly one community,
 * each community's items are spread over the whole list, and no pattern in the list can favour one of them.
 */
export class Deal {
  constructor(
    private readonly key: Key,
    private readonly stream: number,
    private readonly community: number,
    private readonly communities: number,
  ) {}

  /** The position in the whole list of this community's `nth` item. Both count from 0. */
  itemAt(nth: number): number {
    const { key, communities } = this;
    if (communities === 1) return nth;
    const turn = Math.floor(uniform(key.high, key.low, this.stream, nth | 0) * communities);
    return nth * communities + ((this.community + turn) % communities);
  }

  /** How many items this community gets from a list of `total`. The communities' shares sum to `total`. */
  shareOf(total: number): number {
    const rounds = Math.floor(total / this.communities);
    return this.itemAt(rounds) < total ? rounds + 1 : rounds;
  }
}

/** One of the separate samples that a run of linked lives is made of. By default it is the only one. */
export class Community {
  /** Keys the random numbers that belong to nobody in this community. People's own come from the run's key. */
  readonly key: Key;

  /** `index` counts from 0. */
  constructor(
    private readonly runKey: Key,
    readonly index = 0,
    readonly count = 1,
  ) {
    const { high, low } = runKey;
    this.key =
      count === 1
        ? runKey
        : { high: derivedHigh(high, low, COMMUNITY, index), low: derivedLow(high, low, COMMUNITY, index) };
  }

  /** Every community must use the same name for the same list. */
  deal(name: string): Deal {
    return new Deal(this.runKey, streamOf(`deal ${name}`), this.index, this.count);
  }

  /**
   * The number in the output of the person or household that has the number `own` in this community. Both count from 1.
   * The communities take the numbers in turn, so none needs to know how large the others grow.
   */
  numberOf(own: number): number {
    return (own - 1) * this.count + this.index + 1;
  }

  /** The inverse of `numberOf`. It is not a whole number for someone of another community. */
  ownNumberOf(number: number): number {
    return (number - this.index - 1) / this.count + 1;
  }
}
