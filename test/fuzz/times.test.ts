import { expect } from "vitest";
import { parseGroups } from "../../src/rates/estimation/groups.js";
import { parseBound, resolveBounds } from "../../src/tables/bounds.js";
import { parseTime } from "../../src/tables/cells.js";
import { plainDates, rangeBehindDate } from "../../src/tables/meaning/cells/dates.js";
import { Findings, InputError } from "../../src/tables/problems.js";
import { fuzz } from "./campaign.js";
import { TIMES, upTo } from "./damage.js";

const DATES = ["2000-02-29", "01/02/2001", "31/12/1999", "12.31.1999", "1 Jan 2001", "2001-07-01T10:00:00Z", "1999.5"];
const PIECES = [..."0 1 00 12 29 31 2000 . , - – + < [ ) / e T Jan".split(" "), " ", "", "", "9".repeat(400)];

function label(pick, labels = TIMES): string {
  const text = pick(labels);
  const at = pick(upTo(Math.min(text.length + 1, 12)));
  return pick([text, text.slice(0, at) + pick(PIECES) + text.slice(at + pick([0, 1]))]);
}

const unread = (text: string): InputError => new InputError([{ cause: `cannot read "${text}"` }]);

fuzz(
  "ages, years and their ranges",
  300,
  (pick) => ({ clock: pick(["age", "year", "duration"]), labels: upTo(pick([1, 1, 2, 3])).map(() => label(pick)) }),
  ({ clock, labels }) => {
    const bounds = labels.map((text) => parseBound(text, clock));
    if (bounds.includes(undefined)) throw unread(labels);
    for (const { low, high } of resolveBounds(bounds).spans.values()) {
      expect(low).toBeLessThan(Infinity);
      expect(high).toBeGreaterThan(low);
      if (clock !== "year") expect(low).toBeGreaterThanOrEqual(0);
    }
    return labels.map(rangeBehindDate);
  },
);

fuzz(
  "dates",
  300,
  (pick) => ({ dates: pick([undefined, "dmy", "mdy"]), cells: upTo(pick([1, 2])).map(() => label(pick, DATES)) }),
  ({ dates, cells }) => {
    const findings = new Findings();
    const rows = cells.map((cell, at) => ({ line: at + 2, cells: [cell] }));
    const plain = plainDates({ file: "a.csv", columns: ["born"], rows }, ["born"], { options: { dates } }, findings);
    findings.throwErrors();
    return plain.rows.map(({ cells: [cell] }, at) => {
      const time = parseTime(cell);
      if (time === undefined) throw unread(cell);
      if (cell !== cells[at]) expect(cells[at]).toContain(String(Math.floor(time)));
      return time;
    });
  },
);

fuzz(
  "the groups of `estimate`",
  300,
  (pick) => ({ text: label(pick, ["5", "0.25", "15,20,50", "0,1,5,85+", "0+"]) }),
  ({ text }) => {
    const groups = parseGroups(text);
    if (groups === undefined) throw unread(text);
    return "width" in groups || !text.includes("+") ? groups : groups.breaks.slice(0, -1);
  },
);
