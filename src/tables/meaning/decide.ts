// The one place where a table's numbers get their meaning. Each question (what they are, their scale, the time that
// they are over) is put to all the evidence. One answer is taken; none leaves the default; two, or words that are not
// understood, are a refusal that names the option which settles it.
import { headcount } from "../cells.js";
import { holdsFlows } from "../request.js";
import { type Evidence, isClose } from "./evidence.js";
import type { Facet, Facets, Hint, Interval, Quantity } from "./hints.js";
import type { TableReading } from "./table-reading.js";
import { YEARS_IN } from "./unit-words.js";

/** What the column's own numbers show. */
export interface Numbers {
  readonly largest: number;
  readonly areWhole: boolean;
  /** The commonest width of an age group, and whether all have it. */
  readonly ageWidth?: number;
  readonly areSingleAges: boolean;
  /** Some row is for more than one year of age or duration, or of the calendar. */
  readonly haveGroups: boolean;
}

export interface Meaning {
  readonly quantity: Exclude<Quantity, "other">;
  /** What the numbers are multiplied by. */
  readonly factor: number;
  readonly over: Interval;
  /** Whether an option or the table gave the scale. */
  readonly isScaled: boolean;
}

interface Question<F extends Facet> {
  readonly facet: F;
  /** The hints of one piece of evidence that bear on it, as they count here. */
  readonly hints: (evidence: Evidence) => readonly Hint[];
  /** An answer in words, as in "per 1,000". */
  readonly say: (value: Facets[F]) => string;
  /** The sentence that offers these answers as options. */
  readonly fix: (values: readonly Facets[F][]) => string;
}

/** The one answer that all the evidence allows, if any of it has one. */
function settle<F extends Facet>(
  question: Question<F>,
  evidence: readonly Evidence[],
  reading: TableReading,
): Facets[F] | undefined {
  const { facet, say, fix } = question;
  const said = evidence.map((one) => ({ one, hints: question.hints(one).filter((hint) => hint.facet === facet) }));
  const answers = said
    .map(({ one, hints }) => ({ one, values: [...new Set(hints.flatMap(({ value }) => value ?? []))] as Facets[F][] }))
    .filter(({ values }) => values.length > 0);
  const offered = [...new Set(answers.flatMap(({ values }) => values))];
  if (answers.length === 0) {
    const doubt = said.find(({ hints }) => hints.length > 0)?.one;
    return (
      doubt &&
      reading.refuse(`${doubt.words} bears on the unit of the numbers, and is not understood`, fix([]), doubt.row)
    );
  }
  const agreed = offered.filter((value) => answers.every(({ values }) => values.includes(value)));
  const [first] = answers;
  if (agreed.length === 1) {
    const { one } = answers.find(({ values }) => values.length === 1) ?? first;
    const isDefault = agreed[0] === 1 || agreed[0] === "rates";
    if (!isDefault) reading.note(`the numbers are read as ${say(agreed[0])}, from ${one.words}`, one.row);
    return agreed[0];
  }
  const other = answers.find(({ values }) => !values.some((value) => first.values.includes(value))) ?? answers.at(-1);
  const claim = ({ one, values }: typeof first): string => `${one.words} says ${values.map(say).join(" or ")}`;
  const cause = agreed.length > 1 || !other || other === first ? claim(first) : `${claim(first)}, and ${claim(other)}`;
  return reading.refuse(cause, fix(offered), first.one.row);
}

const QUANTITY_WORDS: Readonly<Record<Quantity, string>> = {
  rates: "rates",
  probabilities: "probabilities",
  survival: "probabilities of surviving",
  survivors: "survivors",
  counts: "counts",
  shares: "shares of a total",
  other: "a measure that is no rate",
};
const VALUES_FIX =
  "Say which with `values: rates` (events a person-year) or `values: probabilities` (chances over a length of time).";

function quantityOf(evidence: readonly Evidence[], numbers: Numbers, reading: TableReading): Meaning["quantity"] {
  const { values, per } = reading.request.options;
  const ofQuantity = ({ hints }: Evidence): Hint[] =>
    hints.filter(({ facet, value }) => facet === "quantity" && value !== "counts");
  const close = evidence.filter(isClose).flatMap(ofQuantity);
  if (values !== undefined) {
    const isSurvival = values === "probabilities" && close.some(({ value }) => value === "survival");
    return isSurvival ? "survival" : values === "firstMoves" ? "probabilities" : values;
  }
  const namesRates = evidence.flatMap(ofQuantity).some(({ value }) => value === "rates" || value === "probabilities");
  const hints = (one: Evidence): Hint[] => {
    const own = ofQuantity(one);
    const isPercentOfTotal =
      own.some(({ value }) => value === "shares") &&
      one.hints.some(({ facet, value }) => facet === "per" && value === 100);
    if (isPercentOfTotal && (isClose(one) || !reading.hasSeveralMeasures))
      return [{ facet: "quantity", value: "shares" }];
    if (isClose(one)) return own;
    if (close.length > 0 && reading.hasSeveralMeasures) return [];
    return own.filter(({ value, isLoose }) => {
      if (value === "rates" || value === "probabilities") return !(isLoose && close.length > 0);
      // A title that only mentions life expectancy does not make small fractions that.
      return value === "survival"
        ? close.length === 0
        : !namesRates && close.length === 0 && (value === "shares" || numbers.largest > 1);
    });
  };
  const say = (value: Quantity): string => QUANTITY_WORDS[value];
  const quantity = settle({ facet: "quantity", hints, say, fix: () => VALUES_FIX }, evidence, reading);
  const source = evidence.find((one) => hints(one).some(({ value }) => value === quantity));
  if (quantity === "other" || quantity === "shares" || (quantity === "survival" && source && !isClose(source))) {
    const fix =
      "Choose the rows or the column that has rates or probabilities, or get that table. If these are rates after all, add `values: rates`.";
    reading.refuse(`${source?.words} says that the numbers are ${say(quantity)}`, fix, source?.row);
  }
  if (quantity !== undefined) return quantity;
  const isPer =
    per !== undefined ||
    evidence.some((one) => one.hints.some(({ facet, value }) => facet === "per" && value !== undefined));
  const counted = evidence.find((one) =>
    one.hints.some(
      ({ facet, value }) => facet === "unit" || (value === "counts" && numbers.areWhole && numbers.largest > 1),
    ),
  );
  if (counted && !isPer) {
    const fix =
      "A rate needs the people at risk too: add a column `exposure`, and name this one `events`. If these are rates after all, add `values: rates`, and their `per`.";
    reading.refuse(`${counted.words} and the numbers suggest counts, and not rates`, fix, counted.row);
  }
  return "rates";
}

/** An option settles what titles and notes leave open. It cannot overrule a heading that all the evidence agrees with. */
function checkOption(key: "per" | "unit", given: number, evidence: readonly Evidence[], reading: TableReading): void {
  const stating = evidence
    .map((one) => ({
      one,
      values: one.hints.flatMap(({ facet, value }) => (facet === key && value !== undefined ? [value] : [])),
    }))
    .filter(({ values }) => values.length > 0);
  if (stating.length === 0 || stating.some(({ values }) => values.includes(given))) return;
  const firm = stating.find(({ one }) => one.origin === "heading" || one.origin === "numbers");
  const { one } = firm ?? stating[0];
  const cause = `\`${key}\` is ${given}, and ${one.words} says ${stating[0].values.map((value) => headcount(Number(value))).join(" or ")}`;
  if (firm) reading.refuse(cause, `Remove \`${key}\`, or mend the table.`, one.row);
  else if (given === 1) reading.note(cause, one.row);
  else reading.warn(cause, `\`${key}\` is used. Remove it if the table is right.`, one.row);
}

function scaleOf(key: "per" | "unit", evidence: readonly Evidence[], reading: TableReading): number | undefined {
  const given = reading.request.options[key];
  const own = evidence.find(({ origin }) => origin === "cell")?.hints.find(({ facet }) => facet === key)?.value as
    | number
    | undefined;
  // A cell that shows 1.5% is 0.015, whatever else is said. An option that agrees, or is 1, is not applied again.
  if (given !== undefined && own !== undefined && given !== own && given !== 1) {
    reading.refuse(
      `\`${key}\` is ${given}, and ${evidence.find(({ origin }) => origin === "cell")?.words} says ${headcount(own)}`,
      `Remove \`${key}\`.`,
    );
  }
  if (given !== undefined) {
    if (own === undefined) checkOption(key, given, evidence, reading);
    return own ?? given;
  }
  // Where the numbers themselves show the scale, a title's "per 100,000" may be about another column.
  const isMeasured = evidence.some(
    ({ origin, hints }) => origin === "numbers" && hints.some(({ facet, isLoose }) => facet === key && !isLoose),
  );
  const hints = (one: Evidence): readonly Hint[] => {
    if (isClose(one)) return one.hints;
    if (
      isMeasured ||
      (reading.hasSeveralMeasures &&
        evidence.some(
          (other) =>
            isClose(other) &&
            other.origin !== "numbers" &&
            other.hints.some(({ facet, value }) => facet === key && value),
        ))
    )
      return [];
    const isChecked = evidence.some(({ origin }) => origin === "numbers");
    return reading.hasSeveralMeasures && !isChecked ? one.hints.map(({ facet }) => ({ facet })) : one.hints;
  };
  const say = (value: number): string =>
    key === "per" ? `per ${headcount(value)}` : `in units of ${headcount(value)}`;
  const plain = key === "per" ? "plain rates or probabilities" : "single people";
  const fix = (values: readonly number[]): string =>
    `Say what they are: ${(values.length > 0 ? values : [1000])
      .filter((value) => value !== 1)
      .map((value) => `\`${key}: ${value}\` if ${say(value)}`)
      .join(", ")}, or \`${key}: 1\` if ${plain}.`;
  return settle({ facet: key, hints, say, fix }, evidence, reading);
}

function sayInterval(value: Interval): string {
  if (value === "ageGroup") return "over each age group";
  const named = Object.entries(YEARS_IN).find(([, years]) => years === value)?.[0];
  return named ? `over a ${named}` : value < 1 ? `over ${Math.round(12 * value)} months` : `over ${value} years`;
}

const OVER_FIX = "Say what time they are over: `over: year`, `over: month`, `over: week`, or a number of years";

function intervalOf(
  quantity: Meaning["quantity"],
  evidence: readonly Evidence[],
  numbers: Numbers,
  reading: TableReading,
): Interval {
  const { kind, options } = reading.request;
  const isChance = quantity === "probabilities" || quantity === "survival";
  if (quantity === "survivors") return "ageGroup";
  if (options.over === "ageGroup" && !isChance) {
    reading.refuse(
      "`over: ageGroup` is for probabilities",
      "Add `values: probabilities` if these are such. Otherwise remove it.",
    );
  }
  if (options.over !== undefined)
    return typeof options.over === "number" || options.over === "ageGroup" ? options.over : YEARS_IN[options.over];
  // A `per` such as 0.0833 has been used to turn months into years.
  if (!isChance && options.per !== undefined && !/^10*$/.test(String(options.per))) return 1;
  const asMeant = (hint: Hint): Hint[] => {
    const { facet, value, isLoose } = hint;
    if (facet !== "over") return [];
    if (!isChance) return value === "ageGroup" || isLoose ? [] : [hint];
    if (value === "ageGroup" && numbers.areSingleAges) return [{ facet, value: 1 }];
    const isWidth = kind !== "dimension" && value === numbers.ageWidth && value !== 1;
    return [isWidth ? { facet, value: "ageGroup" } : hint];
  };
  const isOwn = evidence.some(
    (one) => isClose(one) && one.hints.flatMap(asMeant).some(({ value }) => value !== undefined),
  );
  const hints = (one: Evidence): Hint[] =>
    reading.hasSeveralMeasures && isOwn && !isClose(one) ? [] : one.hints.flatMap(asMeant);
  const groupFix =
    isChance && numbers.ageWidth !== undefined ? ", or `over: ageGroup` if each is over its whole age group." : ".";
  const fix = (): string => OVER_FIX + groupFix;
  const over = settle({ facet: "over", hints, say: sayInterval, fix }, evidence, reading);
  if (over !== undefined && over !== 1 && !isChance && options.per !== undefined) {
    reading.refuse(`\`per\` counts person-years, and the table's rates are ${sayInterval(over)}`, fix());
  }
  if (over !== undefined || !isChance) return over ?? 1;
  if (numbers.ageWidth !== undefined && !numbers.areSingleAges) {
    reading.refuse(
      `these probabilities can be for one year or for ${numbers.ageWidth === 1 ? "a whole age group" : numbers.ageWidth}`,
      fix(),
    );
  }
  const isAnnual = !numbers.haveGroups && (numbers.areSingleAges || options.values !== undefined);
  return isAnnual ? 1 : reading.refuse("these are probabilities, and nothing says what time they are over", fix());
}

/** What a column that is wanted for rates holds. */
export function meaningOfRates(evidence: readonly Evidence[], numbers: Numbers, reading: TableReading): Meaning {
  const quantity = quantityOf(evidence, numbers, reading);
  if (quantity === "survivors") return { quantity, factor: 1, over: "ageGroup", isScaled: false };
  const inThousands = evidence.find(
    (one) =>
      isClose(one) &&
      one.hints.some(({ facet, value }) => facet === "unit" && value) &&
      !one.hints.some(({ facet }) => facet === "per"),
  );
  if (inThousands && reading.request.options.per === undefined) {
    const fix = "Choose a column of rates. If these are rates per so many people, say how many, as in `per: 1000`.";
    reading.refuse(`${inThousands.words} is not in a unit of rates`, fix, inThousands.row);
  }
  // "Death rates in 1000" may mean per 1,000.
  const weighed = evidence.map((one) =>
    one.origin === "title" && !reading.hasSeveralMeasures && one.hints.some(({ facet }) => facet === "unit")
      ? { ...one, hints: [...one.hints, { facet: "per" as const }] }
      : one,
  );
  const per = scaleOf("per", weighed, reading);
  return {
    quantity,
    factor: 1 / (per ?? 1),
    over: intervalOf(quantity, evidence, numbers, reading),
    isScaled: per !== undefined,
  };
}

/** What a column that is wanted for numbers of people holds. */
export function meaningOfCounts(evidence: readonly Evidence[], numbers: Numbers, reading: TableReading): Meaning {
  const { kind, options } = reading.request;
  const over = holdsFlows(kind) ? intervalOf("counts", evidence, numbers, reading) : 1;
  if (options.total !== undefined) return { quantity: "shares", factor: options.total / 100, over, isScaled: true };
  const isRelative = (one: Evidence): boolean =>
    one.hints.some(({ facet, value, isLoose }) => {
      if (facet === "per" && one.hints.some((other) => other.facet === "unit")) return false;
      if (facet === "per") return isClose(one) || ((value ?? (isLoose ? 100 : 0)) as number) >= numbers.largest;
      if (value === "shares") return isClose(one) || numbers.largest <= 1;
      const isRate = value === "rates" || value === "probabilities" || value === "other";
      return (
        isRate &&
        one.origin !== "footnote" &&
        (isClose(one) || (!numbers.areWhole && !one.hints.some((other) => other.value === "counts")))
      );
    });
  const relative = options.unit === undefined ? evidence.find(isRelative) : undefined;
  if (relative) {
    const fix =
      "Get the table in numbers of people. If these are percentages, give the people that they are of, as in `total: 5000000`. If they are people after all, add `unit: 1`.";
    reading.refuse(`${relative.words} says that the numbers are shares or rates, and not people`, fix, relative.row);
  }
  const unit = scaleOf("unit", evidence, reading);
  return { quantity: "counts", factor: unit ?? 1, over, isScaled: unit !== undefined };
}
