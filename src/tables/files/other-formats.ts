import type { Problem } from "../problems.js";

/** Enough to reach a tar file's mark. */
export const SIGNATURE_BYTES = 262;

const UNPACK = "Unpack it, and name the table inside.";
/** How each kind of file begins, what it is, and what to do with it. */
const OTHER_FORMATS: readonly (readonly [start: RegExp, what: string, fix: string])[] = [
  [/^\xd0\xcf\cQ\xe0/, "an old or password-protected Excel workbook", "Save it as .xlsx with no password, or as CSV."],
  [/^(RD[ABX][23]\n|[BX]\n\0|A\n[23]\n\d{6}\n)/, "R data", "In R, load it and write the table with write.csv."],
  [/^(BZh\d1AY|\xfd7zXZ)/, "compressed (bzip2 or xz, or R data)", "Unpack it, or in R write it with write.csv."],
  [/^(7z\xbc\xaf|Rar!\cZ|.{257}ustar)/s, "a 7z, RAR or tar archive", UNPACK],
  [/^%PDF/i, "a PDF document", "Download the table as CSV or .xlsx."],
  [/^PAR1/, "a Parquet file", "Save it as CSV."],
  [/^<stata_dta>/, "a Stata file", "Save it as CSV, with export delimited."],
  [/^\$FL2/, "an SPSS file", "Save it as CSV."],
  [/^<(!doctype )?html/i, "a web page", "Download the file itself: the site may have asked you to sign in."],
];

/** What to say of a file in a known format that cannot be read. `start` is its first bytes, as Latin-1. */
export function otherFormat(start: string): Problem | undefined {
  const other = OTHER_FORMATS.find(([mark]) => mark.test(start));
  return other && { cause: `this is not a table in text or .xlsx: it is ${other[1]}`, fix: other[2] };
}
