import { parseNumber } from "../../cells.js";
import { MAX_COLUMNS } from "../../limits.js";
import { brokenCell, NOT_CALCULATED } from "../broken-cell.js";
import { refuseDamaged, type ZipMember } from "../zip.js";
import { columnLetters, columnOf, parseRange, type Range } from "./addresses.js";
import type { Book } from "./book.js";
import { GENERAL } from "./number-format.js";
import { numberText, shownText } from "./number-text.js";
import { RichText, stringText } from "./rich-text.js";
import { type Attributes, isTrue, scanXml, type XmlVisitor } from "./scan-xml.js";

/** A row as it is stored, up to its last filled cell. */
export interface SheetRow {
  readonly line: number;
  readonly cells: string[];
  readonly isHidden: boolean;
  shown?: Record<number, string>;
  spread?: string[];
  /** The positions of formulas whose stored result is 0 or an empty text. */
  zeros?: number[];
}

/** What is known of a sheet only once it has ended. */
export interface SheetFacts {
  readonly merges: readonly Range[];
  readonly hiddenColumns: readonly Pick<Range, "left" | "right">[];
  /** Each row's `zeros` stand in for results that were never calculated. */
  readonly hasPlaceholders: boolean;
}

const isZero = (size: string | undefined): boolean => size !== undefined && Number(size) === 0;

class SheetScanner implements XmlVisitor {
  readonly merges: Range[] = [];
  readonly hiddenColumns: Pick<Range, "left" | "right">[] = [];
  hasZeros = false;
  /** Whether some formula has a stored result other than 0 or an empty text. */
  hasResults = false;
  private inData = false;
  private row: SheetRow = { line: 0, cells: [], isHidden: false };
  private column = -1;
  private cell: Attributes = {};
  private value: string | undefined;
  private inValue = false;
  private isFormula = false;
  /** An array formula is written in its first cell alone. */
  private arrays: Range[] = [];
  private readonly inline = new RichText();

  constructor(
    private readonly book: Book,
    private readonly visit: (row: SheetRow) => void,
  ) {}

  open(name: string, attributes: () => Attributes): void {
    if (!this.inData) this.openOutside(name, attributes);
    else if (name === "c") this.openCell(attributes());
    else if (name === "v") {
      this.value = "";
      this.inValue = true;
    } else if (name === "row") this.openRow(attributes());
    else if (name === "f") {
      this.isFormula = true;
      const { t: type, ref = "" } = attributes();
      const range = type === "array" && ref.includes(":") ? parseRange(ref) : undefined;
      if (range) this.arrays.push(range);
    } else this.inline.open(name);
  }

  text(text: string): void {
    if (this.inValue) this.value += text;
    else this.inline.text(text);
  }

  close(name: string): void {
    if (!this.inData) return;
    if (name === "v") this.inValue = false;
    else if (name === "c") this.closeCell();
    else if (name === "row") this.visit(this.row);
    else if (name === "sheetData") this.inData = false;
    else this.inline.close(name);
  }

  private damaged(): never {
    return refuseDamaged(this.book.file);
  }

  private openOutside(name: string, attributes: () => Attributes): void {
    if (name === "sheetData") this.inData = true;
    else if (name === "mergeCell") this.merges.push(parseRange(attributes().ref ?? "") ?? this.damaged());
    else if (name === "col") {
      const { min, max = min, hidden, width } = attributes();
      if (isTrue(hidden) || isZero(width)) this.hiddenColumns.push({ left: Number(min) - 1, right: Number(max) - 1 });
    }
  }

  private openRow({ r: number, hidden, ht: height }: Attributes): void {
    const line = number ? Number(number) : this.row.line + 1;
    if (!Number.isInteger(line) || line <= this.row.line) this.damaged();
    this.row = { line, cells: [], isHidden: isTrue(hidden) || isZero(height) };
    this.column = -1;
    if (this.arrays.length > 0) this.arrays = this.arrays.filter(({ bottom }) => bottom >= line);
  }

  private openCell(cell: Attributes): void {
    this.column = cell.r ? columnOf(cell.r) : this.column + 1;
    if (this.column < 0 || this.column >= MAX_COLUMNS) this.damaged();
    // A row with no number of its own may have cells that give it.
    if (this.row.cells.length === 0 && cell.r) {
      const line = parseRange(cell.r)?.top ?? this.damaged();
      if (line > this.row.line) this.row = { ...this.row, line };
    }
    this.cell = cell;
    this.value = undefined;
    this.isFormula = this.arrays.some(({ left, right }) => left <= this.column && this.column <= right);
  }

  private closeCell(): void {
    const { row, column } = this;
    const text = this.cellText();
    if (this.isFormula && this.value !== undefined) {
      const isPlaceholder = this.value === "" || isZero(this.value);
      if (isPlaceholder) {
        row.zeros ??= [];
        row.zeros.push(column);
      }
      this.hasZeros ||= isPlaceholder;
      this.hasResults ||= !isPlaceholder;
    }
    if (text === "") return;
    if (row.cells[column]) this.damaged();
    while (row.cells.length < column) row.cells.push("");
    row.cells[column] = text;
  }

  private broken(holds: string): string {
    return brokenCell(`${columnLetters(this.column)}${this.row.line}`, holds);
  }

  private cellText(): string {
    const { value, book } = this;
    const type = this.cell.t ?? "n";
    if (type === "inlineStr") {
      const text = this.inline.take() || stringText(value ?? "");
      return text === "" && this.isFormula && value === undefined ? this.broken(NOT_CALCULATED) : text;
    }
    if (type === "str" && value !== undefined) return stringText(value);
    if (!value?.trim())
      return this.isFormula ? this.broken(NOT_CALCULATED) : type === "e" ? this.broken("an error") : "";
    switch (type) {
      case "n":
        return this.numberCell(value);
      case "s":
        return book.strings[Number(value)] ?? this.damaged();
      case "b":
        return String(isTrue(value.trim()));
      case "e":
        return this.broken(stringText(value));
      case "d":
        return stringText(value).replace(/(?<=^\d{4}-\d\d-\d\d)[T ].*/, "");
      default:
        return this.damaged();
    }
  }

  private numberCell(stored: string): string {
    const value = parseNumber(stored.trim());
    if (value === undefined) return this.broken(`"${stringText(stored)}" in place of a number`);
    const style = Number(this.cell.s ?? 0);
    const display = (this.book.formats[style] ?? (style === 0 ? GENERAL : this.damaged()))(value);
    const shown = shownText(value, display);
    if (shown !== undefined) {
      this.row.shown ??= {};
      this.row.shown[this.column] = shown;
    }
    return numberText(value, display, this.book.dates);
  }
}

/** Shows each row of a sheet to `visit` as it is unpacked, blank ones too. */
export async function scanSheet(part: ZipMember, book: Book, visit: (row: SheetRow) => void): Promise<SheetFacts> {
  const scanner = new SheetScanner(book, visit);
  await scanXml(part, book.file, scanner);
  const { merges, hiddenColumns, hasZeros, hasResults } = scanner;
  // Libraries that cannot calculate store 0 for every formula. One true result shows that the zeros are true too.
  return { merges, hiddenColumns, hasPlaceholders: book.awaitsCalculation && hasZeros && !hasResults };
}
