import type { Series } from "../../../engine/series.js";
import { parseBound, resolveBounds } from "../../../tables/bounds.js";
import { parseNumber } from "../../../tables/cells.js";
import { type InputReader, readSource } from "../../../tables/read-source.js";
import { checkColumns, column, placeOfRow } from "../../../tables/table.js";
import { boysPerGirl, isSexRatioFile, sexRatioSeries } from "./schema.js";

/** No table's period is this long. */
const LONGEST_PERIOD = 1000;

/** The sex ratio at birth as given, or from a file, where each year takes its period's. Undefined after errors. */
export async function loadSexRatio(given: unknown, reader: InputReader): Promise<Series | undefined> {
  if (!isSexRatioFile(given)) return sexRatioSeries.safeParse(given).data;
  const { findings } = reader;
  const rules = { means: (name: string): boolean => name === "year", rates: false };
  const [table] = (await readSource(given, ["sexRatio"], rules, reader)).tables;
  if (!table || !checkColumns(table, ["year", "sexRatio"], [["year"], ["sexRatio"]], findings)) return undefined;
  const [year, value] = [column(table, "year"), column(table, "sexRatio")];
  const { spans } = resolveBounds(table.rows.flatMap((row) => parseBound(year(row), "year") ?? []));
  const series: Record<string, number> = {};
  for (const row of table.rows) {
    const ratio = boysPerGirl.safeParse(parseNumber(value(row))).data;
    const span = spans.get(year(row));
    if (ratio === undefined || span === undefined || !Number.isInteger(span.low) || span.low in series) {
      findings.errors.push({
        ...placeOfRow(table, row),
        cause: `cannot use the sex ratio "${value(row)}" for "${year(row)}"`,
        fix: "Give each whole year or period once, with boys per girl, such as 1.05.",
      });
      continue;
    }
    const end = span.high - span.low > LONGEST_PERIOD ? span.low + 1 : span.high;
    for (let each = span.low; each < end; each++) series[each] = ratio;
  }
  return series;
}
