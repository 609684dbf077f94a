import { z } from "zod";

const share = (value: number, meaning: string) => z.number().min(0).max(1).default(value).describe(meaning);
const money = (value: number, meaning: string) => z.number().min(0).max(1e12).default(value).describe(meaning);
const pay = (value: number, meaning: string) => z.number().min(0.01).max(1e12).default(value).describe(meaning);
const weight = (value: number, meaning: string) => z.number().min(-1000).max(1000).default(value).describe(meaning);
const block = <Shape extends z.ZodRawShape>(meaning: string, shape: Shape) =>
  z
    .strictObject(shape)
    .prefault({} as never)
    .describe(meaning);
/** The first choice is the default. */
const reading = <const Choices extends readonly [string, ...string[]]>(choices: Choices, meaning: string) =>
  z
    .enum(choices)
    .default(choices[0] as never)
    .describe(meaning);

export const keys = {
  size: z.int().min(1).default(227000).describe("People at the start."),
  represents: z.number().positive().max(1e12).default(227000).describe("The people that totals are weighted to."),
  steps: z.int().min(1).max(20000).default(400).describe("Steps to run. The summary is of the last."),
  familySize: block("The normal distribution of family sizes.", {
    mean: z.number().min(1).max(50).default(4).describe("Before rounding."),
    sd: z.number().min(0).max(20).default(1.8).describe("Before rounding."),
  }),
  income: block("Income from work.", {
    rural: pay(230, "Mean income a step in rural Ecuador."),
    urban: pay(450, "Mean income a step in urban Ecuador."),
    newYork: pay(1100, "Mean income a month in New York; see readings.newYorkPay."),
    spread: share(0.1, "The standard deviation of income, as a share of the region's mean."),
  }),
  consume: share(0.3, "The share of wealth consumed each step (c)."),
  remit: share(0.3, "The share of the rest that is remitted (r)."),
  startingWealth: money(3666, "Wealth at the start is uniform between 0 and this."),
  urbanJobs: z.number().min(0.001).max(1).default(0.55).describe("Urban jobs, as a share of all people."),
  cost: block("The cost of crossing the border. Moves within Ecuador are free.", {
    departure: money(5000, "Of a move to New York."),
    return: money(0, "Of a move from New York."),
  }),
  weights: block("The weights of Eq. 3.", {
    family: weight(0.5, "On family at the destination (alpha)."),
    income: weight(0.5, "On relative income (beta)."),
    jobs: weight(0.5, "On open jobs (gamma)."),
    cost: z.number().min(0).max(1000).default(15).describe("Against cost over wealth (delta)."),
    scale: z.number().min(0).max(1000).default(1).describe("Multiplies every score (rho in Eq. 2)."),
  }),
  draws: z.literal([1, 3]).default(3).describe("Draws whose mode decides a move (tau)."),
  flowsFrom: z.int().min(1).default(220).describe("The first step of the gross and net flows."),
  readings: block("Where the paper can be read in more than one way.", {
    newYorkPay: reading(
      ["yearly", "comparedMonthly", "monthly"],
      "A step in New York pays twelve months; or does so, but one month is compared with Ecuador; or pays one.",
    ),
    order: reading(["algorithm", "equation"], "Income comes first (Algorithm 1) or last (Eq. 1)."),
    incomeDrawn: reading(["onArrival", "eachStep"], "When a person's income is drawn."),
    receipts: reading(["nextStep", "sameStep"], "When a remittance joins its receiver's wealth."),
    noReceiver: reading(["lost", "kept"], "What happens to a remittance that no relative can receive."),
    ruralRemittance: reading(["kept", "lost"], "Whether Eq. 1 takes the remitted share from rural people too."),
    base: reading(["current", "none", "rural"], "The region whose score is 0 in Eq. 2."),
    family: reading(["share", "ratio"], "F is over the whole family (§3.3), or over those at hand (Table 2)."),
    unlimitedJobs: reading(["open", "neutral"], "L is 1, or 0, where jobs are unlimited."),
    shortfall: reading(["forgiven", "debt"], "What happens to the part of a move's cost that wealth does not cover."),
    choosing: reading(["together", "inTurn"], "People choose at once, or each sees the moves of those before."),
    tie: reading(["stay", "random"], "What three different draws decide."),
    familyRounding: reading(["up", "nearest"], "How a drawn family size becomes a whole number."),
  }),
};

export const schema = z.object(keys);
export type Settings = z.infer<typeof schema>;
export type Readings = Settings["readings"];
