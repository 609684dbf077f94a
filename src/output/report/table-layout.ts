// Decides which column of a declared table runs along a chart, which makes its series, and which its panels.
import { ALL, CellOrder } from "../../experiments/cell-order.js";
import type { CellTable } from "../../experiments/table-summary.js";
import type { Label } from "../../experiments/table-values.js";

/** Some of the labels of one `by` column. */
export interface Choice {
  readonly column: number;
  readonly labels: readonly Label[];
}

export interface Layout {
  readonly kind: "lines" | "dots";
  readonly axis: Choice;
  /** Missing where there is one series. */
  readonly series?: Choice;
  /** A chart for each. A panel has a label for every column, of which the axis's and the series' mean nothing. */
  readonly panels: readonly (readonly Label[])[];
  /** Sentences on what the charts leave out. */
  readonly omissions: readonly string[];
}

export interface Room {
  readonly panels: number;
  readonly series: number;
}

const MAX_POINTS = 150;
const MAX_DOT_ROWS = 16;
/** Two groups of a number make no curve. */
const FEWEST_FOR_LINE = 3;

/** Up to `count` items, evenly spread from the first to the last. */
function spread<Item>(items: readonly Item[], count: number): Item[] {
  if (items.length <= count) return [...items];
  return Array.from(
    { length: count },
    (_, at) => items[Math.round((at * (items.length - 1)) / Math.max(1, count - 1))],
  );
}

/** The labels of a column under which the first measure is largest, in their own order. */
function weightiest(
  { rows }: CellTable<{ readonly mean: number }>,
  { column, labels }: Choice,
  count: number,
): Label[] {
  const sizes = new Map<Label, number>();
  for (const { labels: own, figures } of rows) {
    sizes.set(own[column], (sizes.get(own[column]) ?? 0) + Math.abs(figures[0]?.mean ?? 0));
  }
  const chosen = new Set(labels.toSorted((a, b) => Number(sizes.get(b)) - Number(sizes.get(a))).slice(0, count));
  return labels.filter((label) => chosen.has(label));
}

/** Undefined for a table that has nothing to lay out along an axis. Totals are never on the axis. */
export function layOut(table: CellTable<{ readonly mean: number }>, room: Room): Layout | undefined {
  const { by, rows } = table;
  const order = new CellOrder(by.length);
  order.note(rows.map(({ labels }) => labels));
  const columns = order.labels().map((labels, column) => ({ column, labels: labels.filter((label) => label !== ALL) }));
  const longest = columns.toSorted((a, b) => b.labels.length - a.labels.length);
  const numbersOf = ({ labels }: Choice): Label[] => labels.filter(Number.isFinite);
  const along = longest.find((one) => by[one.column].isNumber && numbersOf(one).length >= FEWEST_FOR_LINE);
  const whole = along ?? longest[0];
  if (!whole || whole.labels.length < 2) return undefined;

  const omissions: string[] = [];
  function cut(choice: Choice, count: number, among = choice.labels): Choice {
    const { name, isNumber } = by[choice.column];
    const labels = isNumber ? spread(among, count) : weightiest(table, choice, count);
    if (labels.length < choice.labels.length) {
      const which = isNumber ? "" : `, those with the largest ${table.measures[0].name}`;
      omissions.push(
        `They show ${labels.length} of the ${choice.labels.length.toLocaleString("en")} values of ${name}${which}.`,
      );
    }
    return { column: choice.column, labels };
  }
  const axis = along ? cut(along, MAX_POINTS, numbersOf(along)) : cut(whole, MAX_DOT_ROWS);
  const others = longest.filter((one) => one !== whole && one.labels.length > 1);
  const fitting = others.find(({ labels }) => labels.length <= room.series);
  const colours = fitting ?? (room.series > 1 ? others[0] : undefined);
  const series = colours && cut(colours, room.series);

  // Only combinations that have rows become panels. Those with most totals come first, since they leave out least.
  const fixed = columns.filter(({ column }) => column !== axis.column && column !== series?.column);
  const isShown = (labels: readonly Label[]): boolean =>
    [axis, series].every((one) => !one || one.labels.includes(labels[one.column])) &&
    fixed.every((one) => one.labels.length > 1 || labels[one.column] !== ALL || one.labels.length === 0);
  const found = new Map<string, { readonly labels: readonly Label[] }>();
  for (const row of rows.filter(({ labels }) => isShown(labels))) {
    const labels = row.labels.map((label, at) => (at === axis.column || at === series?.column ? null : label));
    found.set(JSON.stringify(labels), { labels });
  }
  const totals = (labels: readonly Label[]): number => fixed.filter(({ column }) => labels[column] === ALL).length;
  const all = order.sorted(found.values()).map(({ labels }) => labels);
  const most = all.reduce((high, labels) => Math.max(high, totals(labels)), 0);
  const grand = most > 0 ? all.filter((labels) => totals(labels) === most).slice(0, 1) : [];
  const parts = all.filter((labels) => totals(labels) === 0);
  const panels = [...grand, ...spread(parts, room.panels - grand.length)];
  if (panels.length < grand.length + parts.length) {
    const names = fixed.filter(({ labels }) => labels.length > 1).map(({ column }) => by[column].name);
    omissions.push(
      `They show ${panels.length - grand.length} of the ${parts.length.toLocaleString("en")} groups by ${names.join(" and ")}.`,
    );
  }
  return { kind: along ? "lines" : "dots", axis, series, panels, omissions };
}
