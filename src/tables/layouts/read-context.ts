import { suggest } from "../nearest.js";
import { type Findings, InputError, type Problem } from "../problems.js";
import type { Purpose, TableKind } from "../request.js";
import { plainName } from "./grid.js";

const MAX_LISTED = 40;

/** Something that a file may hold several of, and the keys of `where` that choose one. */
export interface Choice {
  readonly key: string;
  readonly plural: string;
  readonly synonyms?: readonly string[];
}

export interface TableQuery {
  readonly kind: TableKind | "tfr";
  /** The dimension whose rates are wanted. */
  readonly drives?: string;
  readonly where: Readonly<Record<string, readonly string[]>>;
  readonly sex?: string;
  /** The file has been saved again, with decimal commas. */
  readonly decimalComma?: boolean;
  /** The source's `decimal` option. Without it, `decimalComma` is a guess from the semicolons. */
  readonly decimal?: "point" | "comma";
  /** The scenario's dimensions, for files that list states without saying of what. */
  readonly dimensions: Purpose["dimensions"];
  /** The TFR by year, from the files named beside an age pattern. */
  readonly tfr?: ReadonlyMap<string, number>;
}

const comparable = (text: string): string => plainName(text.normalize("NFD")).replace(/^0+(?=\d)/, "");

/** One reading of a published file: what is asked of it, and what there is to say about it. */
export class ReadContext {
  /** The keys of `where` that have been acted on. */
  readonly used = new Set<string>();
  /** Whether the TFR has been applied. */
  tookTfr = false;
  private readonly said = new Set<string>();

  constructor(
    readonly file: string,
    readonly query: TableQuery,
    private readonly findings: Findings,
  ) {}

  refuse(cause: string, fix: string, line?: number): never {
    throw new InputError([{ file: this.file, line, cause, fix }]);
  }

  note(cause: string): void {
    this.say(this.findings.notes, { cause });
  }

  warn(cause: string, fix?: string, line?: number): void {
    this.say(this.findings.warnings, { line, cause, fix });
  }

  private say(list: Problem[], problem: Problem): void {
    if (!this.said.has(problem.cause)) list.push({ file: this.file, ...problem });
    this.said.add(problem.cause);
  }

  /** What the file itself says, or else what its name does. Where they disagree the file stands, with a warning. */
  ownWord<Word extends string>(what: string, inFile: Word | undefined, inName: Word | undefined): Word | undefined {
    if (inFile !== undefined && inName !== undefined && inFile !== inName) {
      this.warn(
        `the file gives ${what} as ${inFile}, and its name as ${inName}; ${inFile} is used`,
        "Check that this is the file you meant, and then rename it.",
      );
    }
    return inFile ?? inName;
  }

  /** The keys of `where` that stand for this choice. */
  keysFor({ key, synonyms = [] }: Choice): string[] {
    const names = [key, ...synonyms].map(plainName);
    return Object.keys(this.query.where).filter((given) => names.includes(plainName(given)));
  }

  /**
   * The items of the one place, variant or the like that is asked for, or of the only one that there is.
   * `labels` gives an item's name and then its codes; `more` adds names for them, once for each.
   */
  choose<Item>(
    choice: Choice,
    items: readonly Item[],
    labels: (item: Item) => readonly string[],
    more: (labels: readonly string[]) => string = () => "",
  ): Item[] {
    const groups = new Map<string, { names: string[]; items: Item[] }>();
    for (const item of items) {
      const own = labels(item);
      const id = own.join("\n");
      if (!groups.has(id)) groups.set(id, { names: [more(own), ...own].filter((name) => name !== ""), items: [] });
      groups.get(id)?.items.push(item);
    }
    let left = [...groups.values()];
    if (left.length === 0) this.refuse("the table has no rows", "Download it again: it may have been cut short.");
    const shown = ({ names }: { names: string[] }): string =>
      (names[0] ?? "an empty name") + (names[1] ? ` (${names[1]})` : "");
    const listed = (): string =>
      left.slice(0, MAX_LISTED).map(shown).join(", ") +
      (left.length > MAX_LISTED ? `, and ${left.length - MAX_LISTED} more` : "");

    for (const key of this.keysFor(choice)) {
      if (left.every(({ names }) => names.length === 0)) continue;
      this.used.add(key);
      const [value, ...others] = this.query.where[key];
      if (others.length > 0) this.refuse(`\`where\` names several ${choice.plural}`, "Name one.");
      const found = left.filter(({ names }) => names.some((name) => comparable(name) === comparable(value)));
      if (found.length === 0) {
        const hint = suggest(
          value,
          left.map(({ names }) => names[0] ?? ""),
        );
        this.refuse(`the file has no ${key} "${value}"`, `${hint.endsWith("?") ? `${hint} ` : ""}It has ${listed()}.`);
      }
      left = found;
    }
    if (left.length > 1) {
      const all = left.flatMap(({ names }) => [...new Set(names)]);
      const example = all.find((name) => all.indexOf(name) === all.lastIndexOf(name));
      const cause = `the file holds ${left.length} ${choice.plural}: ${listed()}`;
      // Choosing one of two spellings that have the same codes would drop the other's rows.
      const codes = left.map(({ names }) => names.slice(1).join()).filter((joined) => joined !== "");
      if (example === undefined || new Set(codes).size < codes.length)
        this.refuse(cause, "Give each the same name and codes in all of its rows.");
      const word = /\s/.test(example) ? `"${example}"` : example;
      this.refuse(cause, `Choose one, as in \`where: { ${choice.key}: ${word} }\` or --where ${choice.key}=${word}.`);
    }
    if (left[0].names.length > 0 && (groups.size > 1 || choice.key === "country")) {
      this.note(`${choice.key}: ${shown(left[0])}`);
    }
    return left[0].items;
  }

  /** Drops the years that `where` will drop, so that their faults raise no message. */
  inChosenYears<Item extends { readonly of: Readonly<Record<string, string>> }>(
    figures: readonly Item[],
  ): readonly Item[] {
    const years = this.keysFor({ key: "year", plural: "years" }).flatMap((key) => this.query.where[key]);
    const present = new Set(years.length > 0 ? figures.map(({ of }) => of.year) : []);
    const known = years.length > 0 && years.every((year) => present.has(year));
    return known ? figures.filter(({ of }) => years.includes(of.year)) : figures;
  }
}
