import { formatTime } from "../charts/format.js";
import { isoDate } from "../engine/time.js";
import type { Replicates } from "../experiments/replicates.js";
import type { Estimate } from "../experiments/summary.js";
import type { PublishedFigure } from "../models/published.js";
import type { Headlines } from "../models/reported-run.js";

const HEADS = ["", "Mean", "95% interval of the mean", "Spread: 95% of single runs"];

/** All of an estimate's figures stop at the second digit of its standard error. */
function cells({ mean, se, low, high, spreadLow, spreadHigh }: Estimate): string[] {
  const decimals = se ? Math.min(Math.max(1 - Math.floor(Math.log10(se)), 0), 6) : Number.isInteger(mean) ? 0 : 2;
  const show = (value: number): string =>
    value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  const range = (from: number | null, to: number | null): string =>
    from === null || to === null ? "unknown" : `${show(from)} to ${show(to)}`;
  return [show(mean), range(low, high), range(spreadLow, spreadHigh)];
}

/** The few means that a reader wants first, as rows of text under a row of heads. */
export function replicateHeadlines(
  replicates: Replicates,
  ofModel: Headlines | undefined,
  published?: readonly PublishedFigure[],
  end?: number,
): string[][] {
  if (published) {
    const every = replicates.summary.rows();
    const figures = published.flatMap(({ isHeadline, indicator, label }) => {
      const last = isHeadline && every.findLast((row) => row.indicator === indicator && row.sex === "all");
      return last ? [[label, ...cells(last)]] : [];
    });
    return [HEADS, ...figures];
  }
  // A year that only some runs have would give a mean of the lucky ones.
  const rows = replicates.summary.rows().filter(({ runs }) => runs === replicates.runs);
  const latest = (ofModel?.latest ?? []).flatMap(({ indicator: name, label, isCensus }) => {
    const last = rows.findLast(({ indicator, sex }) => indicator === name && sex === "all");
    if (!last || !(last.mean > 0 || isCensus)) return [];
    // In a run that stops within a year, the last census is not the end.
    const isEarly = isCensus && end !== undefined && last.year < end && !Number.isInteger(end);
    const time = isEarly ? `on ${isoDate(last.year)}, the last census` : `in ${formatTime(last.year)}`;
    return [[`${label} ${time}`, ...cells(last)]];
  });
  const totals = Object.entries(ofModel?.totals ?? {}).flatMap(([name, label]) => {
    const total = replicates.total(name);
    return total && total.mean > 0 ? [[`${label}, all years`, ...cells(total)]] : [];
  });
  return [HEADS, ...latest, ...totals];
}
