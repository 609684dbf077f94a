/** One year of a life, after that year's choice. */
export interface LifeYear {
  /** A position among the scenario's places. */
  readonly place: number;
  readonly isAbroad: boolean;
  /** A position among the crossings, in the year of an unauthorised entry. */
  readonly crossing?: number;
  readonly isLegal: boolean;
  readonly isMarried: boolean;
  /** Hourly, for someone who works abroad. */
  readonly wage?: number;
  /** What an unauthorised worker abroad would expect with papers, over what they expect without. */
  readonly legalWageRatio?: number;
}

/** A person's history. Its first year is where they begin, and is not a choice. */
export interface Life {
  readonly isMale: boolean;
  readonly education: number;
  readonly home: number;
  readonly hasFamilyAbroad: boolean;
  readonly firstYear: number;
  readonly firstAge: number;
  readonly years: readonly LifeYear[];
}

/** Someone in the sample. Their spouse is simulated and written to the panel, but is in no figure. */
export interface Respondent extends Life {
  readonly hasFullHistory: boolean;
  /** The spouse's life, which is known from the year before the wedding. */
  readonly spouse?: Life;
}
