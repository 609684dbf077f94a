import { QxSchedule } from "../meaning/probabilities/qx.js";
import { type Figure, type Reading, schedules, tidy } from "./figures.js";
import type { ReadContext } from "./read-context.js";

/** Assumed: below this age a missing rate is a fault of the file, and not a want of survivors. */
const OLD = 80;

const ageOf = ({ of }: Figure): number => Number.parseFloat(of.age);

/** The constant rate that gives each probability of dying. The open group has none, and gets one from the ages before. */
export function fromProbabilities(figures: readonly Figure[], context: ReadContext): Figure[] {
  context.note("probabilities become rates, as −ln(1 − qx) / n");
  return schedules(figures).flatMap((given) => {
    const schedule = given.toSorted((a, b) => ageOf(a) - ageOf(b));
    const rates = new QxSchedule();
    return schedule.map((figure, at) => {
      const { value, line } = figure;
      if (value < 0 || value > 1) context.refuse(`qx is ${value}`, "A probability lies from 0 to 1.", line);
      const [low, next] = [ageOf(figure), schedule[at + 1]];
      if (next && value !== 1) return { ...figure, value: rates.closedRate({ low, high: ageOf(next) }, value) };
      const open = rates.openRate(rates.last?.high ?? low);
      if (open?.isExtrapolated) {
        const cause = `the table gives no death rate from age ${rates.last?.high} on, so it is extrapolated from the rise of the ages before`;
        context.warn(cause, "For the publisher's own, use its death rates.");
      } else context.note("the last group takes the rate before it");
      return { ...figure, value: open?.rate ?? rates.last?.rate ?? Number.NaN };
    });
  });
}

/** Death rates under which nobody is immortal: where the oldest ages run out of deaths, the last rate goes on. */
export function deathRates(figures: readonly Figure[], context: ReadContext): Reading {
  const mended: Figure[] = [];
  const carried = schedules(context.inChosenYears(figures)).flatMap((schedule) => {
    const last = schedule.findLastIndex(({ value }) => value > 0);
    let rate = Number.NaN;
    return schedule.map((figure, at) => {
      if (figure.value > 0) rate = figure.value;
      const isEmpty = Number.isNaN(figure.value) || (figure.value === 0 && at > last);
      if (!isEmpty || ageOf(figure) < OLD || Number.isNaN(rate)) return figure;
      mended.push(figure);
      return { ...figure, value: rate };
    });
  });
  if (mended.length > 0) {
    const youngest = mended.reduce((age, figure) => Math.min(age, ageOf(figure)), Infinity);
    context.warn(
      `death rates are missing or end in zeros at the oldest ages (${mended.length} of them, from age ${youngest}), so the last positive rate is carried on`,
      "For smoothed rates at those ages, use the publisher's life tables.",
      mended[0].line,
    );
  }
  return tidy("death", carried, context);
}

/** A plain year runs to the next one listed, which matters where a file skips years. */
export function warnOfSkippedYears({ table }: Reading, context: ReadContext): void {
  const index = table.columns.indexOf("year");
  const years = [...new Set(table.rows.map(({ cells }) => Number(cells[index])))].sort((a, b) => a - b);
  const gaps = years.flatMap((year, at) => {
    const [first, last] = [year + 1, years[at + 1] - 1];
    return last >= first ? [first === last ? `${first}` : `${first}-${last}`] : [];
  });
  if (gaps.length === 0) return;
  context.warn(`there are no rates for ${gaps.join(", ")}, so those of the year before each gap hold through it`);
}
