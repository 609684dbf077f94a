import { LARGEST_NUMBER, parseNumber } from "../tables/cells.js";
import { isMissing } from "../tables/meaning/words/labels.js";
import type { Problem } from "../tables/problems.js";
import { column, type Row, type Table } from "../tables/table.js";
import type { EntrantGroup } from "./entrants.js";

/** An attribute of the scenario, which a table of people may give. */
export interface AttributeColumn {
  readonly name: string;
  /** Whether an empty cell has a formula to fall back on. */
  readonly hasStart: boolean;
}

/** Reads a row's attributes, and adds what is wrong with them to `problems`. */
export function attributeReader(
  table: Table,
  attributes: readonly AttributeColumn[],
): (row: Row, problems: Problem[]) => Pick<EntrantGroup, "attributes"> {
  if (!attributes.some(({ name }) => table.columns.includes(name))) return () => ({});
  const readers = attributes.map(({ name, hasStart }) => {
    const cell = column(table, name);
    const isNeeded = !hasStart && table.columns.includes(name);
    return (row: Row, problems: Problem[]): number => {
      const text = cell(row);
      const value = parseNumber(text) ?? Number.NaN;
      if (!isMissing(text) && !(Math.abs(value) <= LARGEST_NUMBER)) {
        problems.push({
          cause: `cannot read ${name} "${text}"`,
          fix: "Give a plain number up to 1e18, or leave it empty.",
        });
      } else if (isNeeded && Number.isNaN(value)) {
        problems.push({ cause: `\`${name}\` is empty`, fix: `Fill it in, or add \`attributes.${name}.start\`.` });
      }
      return value;
    };
  });
  return (row, problems) => ({ attributes: readers.map((read) => read(row, problems)) });
}
