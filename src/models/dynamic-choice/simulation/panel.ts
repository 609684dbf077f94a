import type { Batch, BatchColumn, ResultTable, Value } from "../../../tables/results.js";
import type { Corridor } from "../inputs.js";
import type { Life, Respondent } from "./life.js";

type Row = Readonly<Record<string, Value>>;

const BATCH_ROWS = 8192;
const yesOrNo = (isSo: boolean): string => (isSo ? "yes" : "no");

/** Each column's type, or its labels. `fit` reads this form. */
function columnsOf({ places, education, crossings }: Corridor): Record<string, "id" | "whole" | "time" | string[]> {
  const names = places.map(({ name }) => name);
  const answers = ["no", "yes"];
  return {
    ...{ person: "id", year: "whole", age: "whole", sex: ["female", "male"], education: [...education], home: names },
    ...{ family: answers, legal: answers, spouse: "id", place: names, crossing: ["", ...crossings], wage: "time" },
    history: ["partial", "full"],
    works: ["", ...answers],
  };
}

/** The sample's people have the odd numbers, and each one's spouse the next. */
function rowsOf({ places, education, crossings }: Corridor, respondent: Respondent, index: number): Row[] {
  const rows = (life: Life, person: number, spouse: number): Row[] =>
    life.years.map((now, at) => ({
      person,
      year: life.firstYear + at,
      age: life.firstAge + at,
      sex: life.isMale ? "male" : "female",
      education: education[life.education],
      home: places[life.home].name,
      family: yesOrNo(life.hasFamilyAbroad),
      legal: yesOrNo(now.isLegal),
      spouse: now.isMarried ? spouse : null,
      place: places[now.place].name,
      crossing: now.crossing === undefined ? null : crossings[now.crossing],
      wage: now.wage ?? null,
      history: respondent.hasFullHistory ? "full" : "partial",
      works: now.isAbroad && !life.isMale ? yesOrNo(now.wage !== undefined) : null,
    }));
  const [own, other] = [2 * index + 1, 2 * index + 2];
  return [...rows(respondent, own, other), ...(respondent.spouse ? rows(respondent.spouse, other, own) : [])];
}

/** The whole panel, in memory. */
export function panelRows(corridor: Corridor, respondents: Iterable<Respondent>): ResultTable {
  const rows = [...respondents].flatMap((respondent, index) => rowsOf(corridor, respondent, index));
  return { columns: Object.keys(columnsOf(corridor)), rows };
}

/** The table `panel`, sent a batch at a time. */
export class Panel {
  private readonly columns: ReturnType<typeof columnsOf>;
  private rows: Row[] = [];
  private people = 0;

  constructor(
    private readonly corridor: Corridor,
    private readonly send: (batch: Batch) => void,
  ) {
    this.columns = columnsOf(corridor);
  }

  add(respondent: Respondent): void {
    if (this.rows.length >= BATCH_ROWS) this.flush();
    this.rows.push(...rowsOf(this.corridor, respondent, this.people++));
  }

  flush(): void {
    const columns = Object.entries(this.columns).map(([name, type]): BatchColumn => {
      const cells = this.rows.map((row) => row[name]);
      if (type === "time") return { name, type, values: new Float64Array(cells.map((cell) => Number(cell ?? NaN))) };
      if (typeof type === "string") return { name, type, values: new Int32Array(cells.map(Number)) };
      const values = new Int32Array(cells.map((cell) => type.indexOf(String(cell ?? ""))));
      return { name, type: "label", labels: type, values };
    });
    this.send({ table: "panel", length: this.rows.length, columns });
    this.rows = [];
  }
}
