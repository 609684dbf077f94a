import { parseNumber } from "../cells.js";
import type { RawFile } from "../files/raw-file.js";
import type { Row } from "../table.js";
import { deathRates } from "./death-rates.js";
import { type Figure, type Reading, SEXES, tidy } from "./figures.js";
import { opening, spacedRecords } from "./grid.js";
import type { Publication } from "./publication.js";
import type { ReadContext } from "./read-context.js";

const HEADER = /^(birth|death|marriage|divorce|transit) \d+ [FM] (single|married|divorced|widowed|cohabiting)( \d+)?$/i;
const MARITAL: Readonly<Record<string, string>> = {
  single: "NM",
  married: "M",
  divorced: "D",
  widowed: "W",
  cohabiting: "C",
};
/** The block that SOCSIM falls back on for a status that has none. */
const FALLBACK: Readonly<Record<string, string>> = { divorced: "single", widowed: "divorced", married: "widowed" };
/** Assumed: a certain death within the month comes after a day, on average. */
const CERTAIN = 365;

interface Block {
  readonly line: number;
  readonly event: string;
  readonly group: string;
  readonly sex: string;
  readonly status: string;
  readonly parity: number;
  readonly rows: Row[];
}

const recordsOf = (text: string): Row[] => spacedRecords(text.replace(/\*.*/g, ""));

function blocksOf(raw: RawFile, context: ReadContext): Block[] {
  const blocks: Block[] = [];
  for (const row of recordsOf(raw.text ?? "")) {
    const { line, cells } = row;
    if (HEADER.test(cells.join(" "))) {
      const [event, group, sex, status, parity = 0] = cells.map((cell) => cell.toLowerCase());
      blocks.push({ line, event, group, sex: SEXES[sex.toUpperCase()], status, parity: Number(parity), rows: [] });
    } else if (cells.length === 3 && cells.every((cell) => (parseNumber(cell) ?? -1) >= 0)) {
      blocks[blocks.length - 1].rows.push(row);
    } else {
      const fix = "A block begins `event group sex status [parity]`, and its rows are `years months value`.";
      context.refuse(`cannot read "${cells.join(" ")}"`, fix, line);
    }
  }
  const empty = blocks.find(({ rows }) => rows.length === 0);
  return empty ? context.refuse("this block has no rows", "Add them, or remove it.", empty.line) : blocks;
}

/** A block's rates a year, by the lower bound of each age. */
function figuresOf({ event, rows }: Block, of: Figure["of"], context: ReadContext): Figure[] {
  const clock = event === "divorce" ? "duration" : "age";
  let low = 0;
  const figure = (line: number, value: number): Figure => ({
    line,
    of: { ...of, [clock]: `${Number(low.toFixed(9))}` },
    value,
  });
  const figures = rows.map(({ line, cells }) => {
    const [years, months, value] = cells.map(Number);
    const high = years + months / 12;
    if (high <= low) context.refuse("this age is not above the one before", "List upper bounds, rising.", line);
    if (event !== "birth" && value > 1) context.refuse(`${value} is no probability`, "Give one from 0 to 1.", line);
    if (event !== "birth" && value === 1) context.note(`a probability of 1 is read as a rate of ${CERTAIN}`);
    const found = figure(line, event === "birth" ? 12 * value : Math.min(CERTAIN, -12 * Math.log1p(-value)));
    low = high;
    return found;
  });
  const last = figures[figures.length - 1];
  if (event === "death") context.note(`SOCSIM ends every life at age ${Math.round(low)}; here the last rate goes on`);
  return event === "death" || last.value === 0 ? figures : [...figures, figure(last.line, 0)];
}

/** One sex's deaths or births. Statuses become a column only if their rates differ. */
function vitalFigures(blocks: readonly Block[], context: ReadContext): Figure[] {
  const ofStatus = (status: string): Block[] =>
    blocks.filter((block) => block.status === status).sort((a, b) => a.parity - b.parity);
  const listed = [...new Set(blocks.map(({ status }) => status))];
  const shapes = listed.map((status) =>
    JSON.stringify(ofStatus(status).map(({ parity, rows }) => [parity, rows.map(({ cells }) => cells.map(Number))])),
  );
  const alike = new Set(shapes).size === 1;
  if (alike)
    context.note(
      `the rates of ${listed.join(", ")} ${listed.length > 1 ? "are alike, and " : ""}hold for every marital status`,
    );
  else context.note("single, married, divorced, widowed and cohabiting are the `marital` states NM, M, D, W and C");
  const states = context.query.dimensions.find(({ name }) => name === "marital")?.values;
  const statuses = Object.keys(MARITAL).filter((status) =>
    states ? states.includes(MARITAL[status]) : status !== "cohabiting" || listed.includes(status),
  );
  if (!alike && (statuses.length === 0 || (!states && context.query.dimensions.length > 0))) {
    const fix = "Add `marital: [NM, M, D, W]` under `states`, or choose one, as in `where: { status: single }`.";
    context.refuse("these rates differ by marital status", fix);
  }

  return (alike ? [listed[0]] : statuses).flatMap((status) => {
    let source = status === "cohabiting" && !listed.includes(status) ? "married" : status;
    while (source in FALLBACK && !listed.includes(source)) source = FALLBACK[source];
    const own = ofStatus(source);
    if (source !== status && own.length > 0)
      context.note(`the ${status} have no block, and take that of the ${source}`);
    return own.flatMap((block, at) => {
      // A parity with no block takes that of the one below.
      const next = own[at + 1]?.parity;
      if (next === block.parity)
        context.refuse(`this block repeats line ${block.line}`, "Remove one.", own[at + 1].line);
      const parity =
        next === undefined
          ? `${block.parity}+`
          : next === block.parity + 1
            ? `${block.parity}`
            : `${block.parity}-${next - 1}`;
      const of = {
        ...(block.event === "death" && { sex: block.sex }),
        ...(!alike && { marital: MARITAL[status] }),
        ...(parity !== "0+" && { parity }),
      };
      return figuresOf(block, of, context);
    });
  });
}

function read(raw: RawFile, context: ReadContext): Reading {
  const kindOf = ({ event }: Block): string => (event === "marriage" || event === "divorce" ? "dimension" : event);
  const all = blocksOf(raw, context);
  const suited = all.filter((block) => kindOf(block) === context.query.kind);
  const named = (block: Block): string[] => [kindOf(block) === "dimension" ? "marital" : block.event];
  let blocks = context.choose({ key: "event", plural: "events" }, suited.length > 0 ? suited : all, named);
  blocks = context.choose({ key: "group", plural: "groups" }, blocks, ({ group }) => [group]);
  const status = { key: "status", plural: "marital statuses" };
  if (context.keysFor(status).length > 0) blocks = context.choose(status, blocks, (block) => [block.status]);
  const { event, line } = blocks[0];
  if (event === "transit") context.refuse("moves between SOCSIM's groups are not read", "Write them as a table.", line);
  context.note("ages are upper bounds in the file, and lower bounds here");
  context.note(
    event === "birth"
      ? "monthly birth rates are multiplied by 12"
      : "monthly probabilities become rates a year, as −12 ln(1 − p)",
  );
  if (event === "birth")
    return tidy(
      "birth",
      vitalFigures(
        blocks.filter(({ sex }) => sex === "female"),
        context,
      ),
      context,
    );
  if (event === "death") {
    const sexes = Object.values(SEXES).map((sex) => blocks.filter((block) => block.sex === sex));
    return deathRates(
      sexes.flatMap((own) => (own.length > 0 ? vitalFigures(own, context) : [])),
      context,
    );
  }
  context.note("only the blocks that are listed are read; a divorce's clock is the marriage's duration");
  const figures = blocks.flatMap((block) =>
    figuresOf(
      block,
      { sex: block.sex, from: MARITAL[block.status], to: block.event === "divorce" ? "D" : "M" },
      context,
    ),
  );
  return tidy("transitions", figures, context);
}

/** SOCSIM's rate files: blocks of monthly values by age. */
export const socsim: Publication = {
  name: "SOCSIM",
  recognises: (raw) => HEADER.test(recordsOf(opening(raw.text ?? ""))[0]?.cells.join(" ") ?? ""),
  read,
};
