/** What is known of the founders' lives before the start, for the processes that make families of them. */
export interface Founding {
  /** The founders are the people numbered below this. */
  readonly count: number;
  /** Whether the input gave this state, which must then stand. */
  isGiven(founder: number, dimension: number): boolean;
  isParityGiven(founder: number): boolean;
  /** The marital state before the present one. */
  earlierMarital(founder: number): number;
  /** Every birth that the rates imply for them. */
  readonly births: readonly { readonly mother: number; readonly time: number }[];
  /** The chance that a child born at `time` is alive at the start. */
  survival(time: number): number;
}
