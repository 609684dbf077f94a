// What a table's numbers are: rates, probabilities, survivors or people, or something that is none of these.

import type { TableReading } from "../table-reading.js";
import type { Hint, Quantity } from "../words/hints.js";
import { type Evidence, isClose } from "./evidence.js";
import { answersTo, type Numbers, settle } from "./settle.js";

const WORDS: Readonly<Record<Quantity, string>> = {
  rates: "rates",
  probabilities: "probabilities",
  survival: "probabilities of surviving",
  survivors: "survivors",
  counts: "counts",
  shares: "shares of a total",
  other: "a measure that is no rate",
};
const NO_RATES =
  "Choose the rows or the column that has rates or probabilities, or get that table. If these are rates after all, add `values: rates`.";
const RATES_OR_PROBABILITIES =
  "Say which with `values: rates` (events a person-year) or `values: probabilities` (chances over a length of time).";

/** A word for counts, such as "deaths", stands in the title of almost any table, and so is weighed last. */
const quantitiesIn = ({ hints }: Evidence): Hint[] =>
  hints.filter(({ facet, value }) => facet === "quantity" && value !== "counts");
const says = (one: Evidence, quantity: Quantity): boolean => answersTo("quantity", one.hints).includes(quantity);

/** Which hints count. A title is about the whole table, or the study, so it yields more easily than a heading. */
function weigher(evidence: readonly Evidence[], numbers: Numbers, reading: TableReading): (one: Evidence) => Hint[] {
  const hasClose = evidence.some((one) => isClose(one) && quantitiesIn(one).length > 0);
  const namesRates = evidence.some((one) => says(one, "rates") || says(one, "probabilities"));
  const counts = ({ value, isLoose, isDerived }: Hint): boolean => {
    if (isDerived) return true;
    if (value === "rates" || value === "probabilities") return !(isLoose && hasClose);
    // A title that only mentions life expectancy does not make small fractions that.
    return !hasClose && (!isLoose || (!namesRates && (value === "shares" || numbers.largest > 1)));
  };
  return (one) => {
    if (!isClose(one) && hasClose && reading.hasSeveralMeasures) return [];
    if (says(one, "shares") && answersTo("per", one.hints).includes(100))
      return [{ facet: "quantity", value: "shares" }];
    return isClose(one) ? quantitiesIn(one) : quantitiesIn(one).filter(counts);
  };
}

/** With no word of rates or of a scale, whole numbers under a title such as "Deaths" are counts. */
function checkNotCounts(evidence: readonly Evidence[], numbers: Numbers, reading: TableReading): void {
  if (reading.request.options.per !== undefined || evidence.some(({ hints }) => answersTo("per", hints).length > 0))
    return;
  const counted = evidence.find(
    (one) =>
      answersTo("unit", one.hints).length > 0 || (says(one, "counts") && numbers.areWhole && numbers.largest > 1),
  );
  if (counted === undefined) return;
  const fix =
    "A rate needs the people at risk too: give the columns `events` and `exposure`. If these are rates after all, add `values: rates`, and their `per`.";
  reading.refuse(`${counted.words} and the numbers suggest counts, and not rates`, fix, counted.row);
}

/** What a column that is wanted for rates holds. */
export function quantityOfRates(
  evidence: readonly Evidence[],
  numbers: Numbers,
  reading: TableReading,
): Exclude<Quantity, "other"> {
  const { values } = reading.request.options;
  const hints = weigher(evidence, numbers, reading);
  if (values === "probabilities" || values === "firstMoves") {
    const said = answersTo("quantity", evidence.flatMap(hints));
    return said.includes("survival") && !said.includes("probabilities") ? "survival" : "probabilities";
  }
  if (values !== undefined) return values;

  const derived = evidence.find((one) => hints(one).some(({ isDerived }) => isDerived) && !says(one, "rates"));
  if (derived) reading.refuse(`${derived.words} says that the numbers are ${WORDS.other}`, NO_RATES, derived.row);
  const say = (value: Quantity): string => WORDS[value];
  const quantity = settle({ facet: "quantity", hints, say, fix: () => RATES_OR_PROBABILITIES }, evidence, reading);
  if (quantity === undefined) {
    checkNotCounts(evidence, numbers, reading);
    return "rates";
  }
  const source = evidence.find((one) => hints(one).some(({ value }) => value === quantity)) as Evidence;
  const cause = `${source.words} says that the numbers are ${say(quantity)}`;
  if (quantity === "other" || quantity === "shares") reading.refuse(cause, NO_RATES, source.row);
  if (quantity === "survival" && !isClose(source)) {
    const fix =
      "Add `values: survival` if each is the chance of living through its age, or `values: survivors` if of living up to it.";
    reading.refuse(cause, fix, source.row);
  }
  return quantity;
}

/** Refuses a column that is wanted for people, and holds percentages, shares or rates. */
export function checkCounts(evidence: readonly Evidence[], numbers: Numbers, reading: TableReading): void {
  const isRelative = (one: Evidence, { facet, value, mentioned }: Hint): boolean => {
    // "X 1,000" is a unit here. Of a title's other scales, the numbers can show that they are not theirs.
    if (facet === "per")
      return (
        answersTo("unit", one.hints).length === 0 && (isClose(one) || Number(value ?? mentioned) >= numbers.largest)
      );
    if (value === "shares") return isClose(one) || numbers.largest <= 1;
    if (value !== "rates" && value !== "probabilities" && value !== "other") return false;
    return isClose(one) || (one.origin === "title" && !numbers.areWhole && !says(one, "counts"));
  };
  const relative = evidence.find((one) => one.hints.some((hint) => isRelative(one, hint)));
  if (relative === undefined) return;
  const fix =
    "Get the table in numbers of people. If these are percentages, give the people that they are of, as in `total: 5000000`. If they are people after all, add `unit: 1`.";
  reading.refuse(`${relative.words} says that the numbers are shares or rates, and not people`, fix, relative.row);
}
