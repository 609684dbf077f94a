import { parseNumber } from "../cells.js";
import type { Row } from "../table.js";
import { SEXES } from "./figures.js";
import { opening, spacedRecords } from "./grid.js";
import type { ReadContext } from "./read-context.js";

const STATUS = "(?<status>single|married|divorced|widowed|cohabiting)";
const EVENT = String.raw`(?<event>birth|death|marriage|divorce|transit) (?<group>[1-9]\d?)`;
const HEADER = new RegExp(String.raw`^${EVENT} (?<sex>[fm]) ${STATUS}(?: (?<parity>\d+))?$`);
/** A factor for births names no sex. */
const FACTOR = new RegExp(String.raw`^factor ${EVENT} (?:(?<sex>[fm]) )?${STATUS} (?<factor>\S+)$`);
const BY_DURATION = new RegExp(String.raw`^duration_specific ${EVENT} (?<sex>[fm]) ${STATUS}(?: \d+)?$`);

/** The directives that change no rate in the file. The list is that of `l_lookup_keyword` in rsocsim's load.cpp. */
const SETTING = new RegExp(
  `^(${[
    "marriage_(queues|eval|sample_size|after_childbirth|peak_age|slope_ratio|agedif_max|agedif_min)",
    "agedif_marriage_(mean|sd)|endogamy|random_father(_min_age)?|child_inherits_group|hhmigration",
    "sex_ratio|proportion_male|bint|hetfert|hettrans|alpha|betat|birthtarget|transittarget|cohab_prob",
    "input_file|output_file|write_output|take_census|read_xtra|size_of_xtra|execute",
    String.raw`segments|duration|firstyear|run|end|done|parameter\d+`,
  ].join("|")})$`,
);
const LEE_CARTER = /^(lc_\w+|(fix|random)_epsilon)$/;

/** The settings whose loss changes the rates that people live by, and what to do about each. */
const LOSSES: readonly (readonly [setting: RegExp, cause: string, fix: string])[] = [
  [/^birthtarget /, "`birthtarget` is not applied, so the birth rates are not scaled", "Use `align` for totals."],
  [/^cohab_prob /, "`cohab_prob` is not applied, so every union is a marriage", "Write the rates into C as a table."],
  [
    /^marriage_queues 1$/,
    "`marriage_queues 1` is not applied: men marry by their own rates, which SOCSIM would ignore",
    "Give men marriage rates too.",
  ],
];

/** Whose rates a block, a factor or a clock is about. */
export interface Subject {
  readonly event: string;
  readonly group: number;
  /** It is always female for births, as SOCSIM keeps one set of birth rates whatever sex a block names. */
  readonly sex: string;
  readonly status: string;
}

export interface Block extends Subject {
  readonly line: number;
  readonly parity: number;
  readonly rows: Row[];
}

export interface RateFile {
  readonly blocks: readonly Block[];
  readonly factors: readonly (Subject & { readonly factor: number })[];
  /** The subjects whose clock is the time since the last marriage. */
  readonly byDuration: readonly Subject[];
}

export function isSameSubject(a: Subject, b: Subject): boolean {
  return a.event === b.event && a.group === b.group && a.sex === b.sex && a.status === b.status;
}

const recordsOf = (text: string): Row[] => spacedRecords(text.replace(/[*#].*/g, ""));
const wordsOf = ({ cells }: Row): string => cells.join(" ").toLowerCase();

function subjectOf({ event, group, sex, status }: Record<string, string>): Subject {
  return { event, group: Number(group), sex: event === "birth" ? SEXES.F : SEXES[sex?.toUpperCase()], status };
}

/** Whether the text opens with one of SOCSIM's directives, and has a block of rates near its start. */
export function isRateFile(text: string): boolean {
  const lines = recordsOf(opening(text)).map(wordsOf);
  const [keyword] = (lines[0] ?? "").split(" ");
  const isDirective = SETTING.test(keyword) || /^(factor|duration_specific|include|lc_init)$/.test(keyword);
  return (isDirective ? lines : lines.slice(0, 1)).some((line) => HEADER.test(line));
}

export function parseRateFile(text: string, context: ReadContext): RateFile {
  let blocks: Block[] = [];
  const factors: RateFile["factors"][number][] = [];
  const byDuration: Subject[] = [];
  const settings = new Set<string>();
  /** Where the next row of numbers belongs. */
  let rows: Row[] | undefined;

  for (const row of recordsOf(text)) {
    const { line, cells } = row;
    if (rows && cells.length === 3 && cells.every((cell) => (parseNumber(cell) ?? -1) >= 0)) {
      rows.push(row);
      continue;
    }
    const words = wordsOf(row);
    const keyword = cells[0].toLowerCase();
    const [header, factor, clock] = [HEADER, FACTOR, BY_DURATION].map((form) => form.exec(words)?.groups);
    rows = header || keyword === "cohab_prob" ? [] : undefined;
    if (header && rows) {
      if (settings.has("run") && blocks.length > 0) {
        const fix = "Put each segment's blocks in a file of its own, and name one of those.";
        context.refuse("this block belongs to a later segment, and the file gives no years", fix, line);
      }
      const block = { ...subjectOf(header), line, parity: Number(header.parity ?? 0), rows };
      const earlier = blocks.find((other) => isSameSubject(other, block) && other.parity === block.parity);
      if (earlier) context.warn(`this block replaces that of line ${earlier.line}, as in SOCSIM`, "Remove one.", line);
      blocks = [...blocks.filter((other) => other !== earlier), block];
    } else if (factor && subjectOf(factor).sex && (parseNumber(factor.factor) ?? -1) >= 0) {
      factors.push({ ...subjectOf(factor), factor: Number(factor.factor) });
    } else if (clock) {
      byDuration.push(subjectOf(clock));
    } else if (SETTING.test(keyword)) {
      settings.add(keyword);
      for (const [setting, cause, fix] of LOSSES) if (setting.test(words)) context.warn(cause, fix, line);
    } else if (keyword === "include") {
      context.refuse("`include` is not followed", `Put the blocks of ${cells[1] ?? "that file"} in its place.`, line);
    } else if (LEE_CARTER.test(keyword)) {
      context.refuse("SOCSIM's Lee-Carter rates are not read", "Give death rates by age and year, as a table.", line);
    } else {
      const fix = "A block begins `event group sex status [parity]`, and its rows are `years months value`.";
      context.refuse(`cannot read "${cells.join(" ")}"`, fix, line);
    }
  }
  const empty = blocks.find((block) => block.rows.length === 0);
  if (empty) context.refuse("this block has no rows", "Add them, or remove it.", empty.line);
  if (settings.size > 0) context.note(`these settings are not rates, and are left out: ${[...settings].join(", ")}`);
  return { blocks, factors, byDuration };
}
