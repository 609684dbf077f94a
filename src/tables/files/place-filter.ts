// A large file is read without the rows of other places, which `where` would drop later. Only places are filtered so
// early, because the rows of one variant, sex, age or year can depend on those of another.
import { plainName } from "../layouts/grid.js";
import { countryName, PLACE } from "../layouts/places.js";
import { isMissing, isTotal } from "../meaning/words/labels.js";
import { brokenCellProblem } from "./broken-cell.js";

const PLACE_NAMES = new Set(
  [
    PLACE.key,
    ...(PLACE.synonyms ?? []),
    ..."entity territory province county district municipality REF_AREA land pays país".split(" "),
    ...["Country name", "Country or area", "Location name", "ISO3 Alpha-code", "ISO2 Alpha-code"],
    "Major area, region, country or area",
  ].map(plainName),
);
/** In the UN's files, any column of names or codes can choose a place, and a code that is empty does not mean "any". */
const UN_HEADING = /^(locid|(regionsubregion|majorarearegion)countryorarea)$/;
const DEEPEST_HEADER = 100;
/** A sheet with no column of places is kept if it is no longer than this, as a sheet of notes is. */
const MAX_NOTE_ROWS = 5000;

export const isPlaceName = (name: string): boolean => PLACE_NAMES.has(plainName(name));

/** Without case, accents, punctuation or leading zeros, which is as loosely as any later stage compares places. */
const comparable = (text: string): string => plainName(text.normalize("NFKD")).replace(/^0+(?=\d)/, "");

/** Thrown where leaving rows out could change what the others mean. Its message says why. */
export class NotFilterable extends Error {}

/** A key of `where` that chooses places. */
export interface PlaceChoice {
  readonly key: string;
  readonly values: readonly string[];
  /** The key itself, and any heading that `columns` renames to it. */
  readonly headings: readonly string[];
}

interface Header {
  readonly cells: readonly string[];
  readonly width: number;
  /** The positions of the columns that hold a place's name or code. */
  readonly places: readonly number[];
  /** Those of them that a row must fill. In the UN's files, one is enough. */
  readonly naming: readonly number[];
  readonly isUn: boolean;
}

interface Place {
  readonly isKept: boolean;
  rows: number;
}

/**
 * Chooses rows as they stream past. A place is kept whole or not at all. Kept are the chosen places; the first, whose
 * rows may carry a remark on the whole table; and any with a single row, which may be a heading or a footnote.
 */
export class PlaceFilter {
  /** The first name or code of each place that has been seen. */
  readonly names = new Set<string>();
  /** The values that no row has had so far. */
  readonly unmatched: Set<string>;
  /** Whether a sheet has had the UN's headings. */
  isUn = false;
  private header?: Header;
  private rowsAbove = 0;
  private places = new Map<string, Place>();

  constructor(private readonly choice: PlaceChoice) {
    this.unmatched = new Set(choice.values);
  }

  /** The header's cells up to its last heading, or 0 until it is found. */
  get width(): number {
    return this.header?.width ?? 0;
  }

  startSheet(): void {
    [this.header, this.rowsAbove, this.places] = [undefined, 0, new Map()];
  }

  /** Whether to hold on to the sheet's next row that is not blank. `isLeftOut` has the last word on those held. */
  keeps(cells: readonly string[], line: number): boolean {
    const { header } = this;
    if (header === undefined) {
      if (this.rowsAbove < DEEPEST_HEADER) this.findHeader(cells);
      if (++this.rowsAbove > MAX_NOTE_ROWS) throw new NotFilterable("no heading names a column of places");
      return true;
    }
    if (this.isAside(cells, header)) return true;
    const isNamed = (at: number): boolean =>
      !isMissing(cells[at] ?? "") && !brokenCellProblem(cells[at]) && (header.isUn || !isTotal(cells[at]));
    if (!(header.isUn ? header.naming.some(isNamed) : header.naming.every(isNamed))) {
      // Such a row may hold for every place, be the sum of them all, or belong to the place above it.
      const isData = cells.some((cell) => /^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(cell));
      const isSubheading = this.places.size === 0 && header.places.every((at) => !cells[at]);
      if (isData && !isSubheading) throw new NotFilterable(`line ${line} is not of one named place`);
      return true;
    }
    if (!header.isUn && cells.some((cell, at) => at >= header.width && cell !== "")) {
      throw new NotFilterable(`line ${line} has more cells than the header`);
    }
    const id = this.idOf(cells, header);
    const place = this.places.get(id) ?? this.addPlace(id);
    return ++place.rows === 1 || place.isKept;
  }

  /** Once the sheet has ended, whether a row below its header is the first of a place whose others were dropped. */
  isLeftOut(cells: readonly string[]): boolean {
    const { header } = this;
    const place = header && !this.isAside(cells, header) ? this.places.get(this.idOf(cells, header)) : undefined;
    return place !== undefined && !place.isKept && place.rows > 1;
  }

  private findHeader(cells: readonly string[]): void {
    const isKey = (cell: string): boolean => this.choice.headings.some((name) => plainName(name) === plainName(cell));
    const places = [...cells.keys()].filter((at) => isKey(cells[at]) || isPlaceName(cells[at]));
    if (places.length === 0 || cells.filter((cell) => cell !== "").length < 2) return;
    const isUn = cells.some((cell) => UN_HEADING.test(plainName(cell)));
    const keyed = places.filter((at) => isKey(cells[at]));
    const naming = isUn || keyed.length === 0 ? places : keyed;
    this.header = { cells, width: cells.findLastIndex((cell) => cell !== "") + 1, places, naming, isUn };
    this.isUn ||= isUn;
  }

  /** Whether a row is a line of prose, or the header again. */
  private isAside(cells: readonly string[], header: Header): boolean {
    const isSingle = cells.findIndex((cell) => cell !== "") === cells.findLastIndex((cell) => cell !== "");
    return isSingle || header.places.every((at) => cells[at] === header.cells[at]);
  }

  private idOf(cells: readonly string[], header: Header): string {
    return JSON.stringify(header.places.map((at) => cells[at] ?? ""));
  }

  private addPlace(id: string): Place {
    const labels = (JSON.parse(id) as string[]).filter((label) => label !== "");
    // Eurostat writes a code with its label as "FR:France", and some files have a code alone.
    const spellings = labels.flatMap((label) => [label, ...label.split(":"), countryName(label.split(":")[0])]);
    const known = spellings.filter((text) => text !== "").map(comparable);
    const matched = this.choice.values.filter((value) => known.includes(comparable(value)));
    for (const value of matched) this.unmatched.delete(value);
    this.names.add(labels.find((label) => /\p{Ll}/u.test(label)) ?? labels[0]);
    const place = { isKept: matched.length > 0 || this.places.size === 0, rows: 0 };
    this.places.set(id, place);
    return place;
  }
}
