import type { RawFile } from "../files/raw-file.js";
import { codeAndLabel } from "./eurostat-labels.js";
import { Grid } from "./grid.js";

const NATIVE_HEADER = /^"?\w+(,\w+)*\\(TIME_PERIOD|time)"?\s*\t/;
/** The columns of SDMX-CSV that describe the file or hold an observation. */
const NO_DIMENSION = /^(|DATAFLOW|STRUCTURE.*|ACTION|LAST.UPDATE|SERIES_KEY|TIME_PERIOD|OBS_.*|CONF_STATUS)$/i;

/** A series of one file: a row of the native TSV, or one value of SDMX-CSV. */
export interface Series {
  readonly line: number;
  /** The code of the data set, where the file gives it. */
  readonly dataSet?: string;
  /** The code for each dimension, also where the file has only a label. */
  readonly keys: Readonly<Record<string, string>>;
  readonly labels: Readonly<Record<string, string | undefined>>;
  readonly values: () => readonly (readonly [year: string, text: string])[];
}

/** With both codes and labels, a heading is written "geo: Geopolitical entity", and a year may be "2020: 2020". */
const beforeColon = (text: string): string => text.split(":")[0].trim();
const positionOf = ({ headings }: Grid, ...ids: string[]): number =>
  headings.findIndex((heading) => ids.includes(beforeColon(heading).toUpperCase()));

/** SDMX-CSV 1.0 names its data set under DATAFLOW, and 2.0 under STRUCTURE_ID, as in ESTAT:DEMO_PJAN(1.0). */
function dataflowOf(grid: Grid, cells: readonly string[] = []): { agency?: string; dataSet?: string } {
  const text = cells[positionOf(grid, "DATAFLOW", "STRUCTURE_ID")] ?? "";
  const [, agency, dataSet] = /^(?:([\w.]+):)?([a-z]\w*)(?=$|[(:])/i.exec(text) ?? [];
  return { agency, dataSet };
}

function sdmxGrid(raw: RawFile): Grid | undefined {
  const needed = [["DATAFLOW", "STRUCTURE_ID"], ["GEO"], ["TIME_PERIOD"], ["OBS_VALUE"]];
  const grid = Grid.find(raw.sheets[0]?.records ?? [], (one) => needed.every((ids) => positionOf(one, ...ids) >= 0));
  // Other offices publish SDMX-CSV too, with codes and multipliers of their own.
  return grid && (dataflowOf(grid, grid.rows[0]?.cells).agency ?? "ESTAT") === "ESTAT" ? grid : undefined;
}

/** The dimensions, wherever they stand. In the data browser's layout, each is followed by a column of its labels. */
function dimensionsOf(grid: Grid): { key: string; at: number; hasLabels: boolean }[] {
  const headings = grid.headings.map(beforeColon);
  const year = positionOf(grid, "TIME_PERIOD");
  const isId = (at: number): boolean => /^[a-z][a-z0-9_]*$/.test(headings[at] ?? "");
  const isLabels = (at: number): boolean =>
    at < headings.length && isId(at - 1) && !NO_DIMENSION.test(headings[at]) && !isId(at);
  return headings.flatMap((heading, at) =>
    NO_DIMENSION.test(heading) || isLabels(at) || (at > year && !isId(at))
      ? []
      : [{ key: heading.toLowerCase(), at, hasLabels: isLabels(at + 1) }],
  );
}

function sdmxSeries(grid: Grid): Series[] {
  const [year, value, action] = ["TIME_PERIOD", "OBS_VALUE", "ACTION"].map((id) => positionOf(grid, id));
  const dimensions = dimensionsOf(grid).map((one) => ({
    ...one,
    known: new Map<string, ReturnType<typeof codeAndLabel>>(),
  }));
  const { dataSet } = dataflowOf(grid, grid.rows[0]?.cells);
  // The action D withdraws a value, and a row of one cell is a note.
  const rows = grid.rows.filter(({ cells }) => cells[action] !== "D" && cells.slice(1).some((cell) => cell !== ""));
  return rows.map(({ line, cells }) => {
    const keys: Record<string, string> = {};
    const labels: Record<string, string | undefined> = {};
    for (const { key, at, hasLabels, known } of dimensions) {
      const cell = cells[at] ?? "";
      const found = known.get(cell) ?? codeAndLabel(key, cell);
      known.set(cell, found);
      keys[key] = found.code;
      labels[key] = hasLabels ? cells[at + 1] : found.label;
    }
    return { line, dataSet, keys, labels, values: () => [[beforeColon(cells[year] ?? ""), cells[value] ?? ""]] };
  });
}

function nativeSeries(text: string): Series[] {
  const [header, ...lines] = text.replaceAll('"', "").split("\n");
  const [first, ...years] = header
    .trimEnd()
    .split("\t")
    .map((cell) => cell.trim());
  const names = first.split("\\")[0].split(",");
  const labels = {};
  return lines.flatMap((row, index): Series[] => {
    if (row.trim() === "") return [];
    const codes = row.split("\t", 1)[0].split(",");
    const keys = Object.fromEntries(names.map((name, at) => [name, codes[at]?.trim()]));
    const values: Series["values"] = () => {
      const cells = row.split("\t");
      return years.map((year, at) => [year, cells[at + 1]?.trim() ?? ""]);
    };
    return [{ line: index + 2, keys, labels, values }];
  });
}

export function isEurostatFile(raw: RawFile): boolean {
  return NATIVE_HEADER.test(raw.text?.slice(0, 500) ?? "") || sdmxGrid(raw) !== undefined;
}

export function seriesOf(raw: RawFile): Series[] {
  const grid = sdmxGrid(raw);
  return grid ? sdmxSeries(grid) : nativeSeries(raw.text ?? "");
}
