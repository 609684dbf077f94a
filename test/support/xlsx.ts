import { strToU8, zipSync } from "fflate";

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

function cell(given, row, at, formats) {
  const place = `${at < 26 ? "" : String.fromCharCode(64 + at / 26)}${String.fromCharCode(65 + (at % 26))}${row}`;
  if (typeof given === "number") return `<c r="${place}"><v>${given}</v></c>`;
  if (typeof given === "string") {
    return given === "" ? "" : `<c r="${place}" t="inlineStr"><is><t>${escaped(given)}</t></is></c>`;
  }
  const { value, format, formula, type } = given;
  const style = format === undefined ? "" : ` s="${formats.push(format)}"`;
  const inner = (formula ? `<f>${formula}</f>` : "") + (value === undefined ? "" : `<v>${value}</v>`);
  return `<c r="${place}"${style}${type ? ` t="${type}"` : ""}>${inner}</c>`;
}

function styles(formats) {
  const custom = formats.map((code, at) =>
    typeof code === "string" ? `<numFmt numFmtId="${164 + at}" formatCode="${escaped(code)}"/>` : "",
  );
  const used = formats.map((code, at) => `<xf numFmtId="${typeof code === "string" ? 164 + at : code}"/>`);
  return `<styleSheet ${MAIN}><numFmts>${custom.join("")}</numFmts><cellXfs><xf/>${used.join("")}</cellXfs></styleSheet>`;
}

/**
 * A workbook's parts, by path. A sheet is its rows, or `{ rows, merges, hidden, hiddenRows, hiddenColumns }` with rows
 * and columns counted from 1. A cell is text, a number, or `{ value, format, formula, type }`, where a format is a code
 * or a built-in number. `settings` is XML for the workbook's own part, such as `<workbookPr date1904="1"/>`.
 */
export function xlsxParts(sheets, settings = "") {
  const all = Object.entries(sheets).map(([name, sheet]) => ({
    name,
    ...(Array.isArray(sheet) ? { rows: sheet } : sheet),
  }));
  const listed = all.map(
    ({ name, hidden }, at) =>
      `<sheet name="${name}" sheetId="${at + 1}"${hidden ? ' state="hidden"' : ""} r:id="r${at}"/>`,
  );
  const links = all.map((_, at) => `<Relationship Id="r${at}" Type="${RELATIONS}/worksheet" Target="s${at}.xml"/>`);
  const parts = {
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}">${settings}<sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links.join("")}</Relationships>`,
  };
  const formats = [];
  const list = (name, items) => (items.length > 0 ? `<${name}>${items.join("")}</${name}>` : "");
  for (const [index, { rows, merges = [], hiddenRows = [], hiddenColumns = [] }] of all.entries()) {
    const data = rows.map((cells, row) => {
      const inner = cells.map((value, at) => cell(value, row + 1, at, formats)).join("");
      return `<row r="${row + 1}"${hiddenRows.includes(row + 1) ? ' hidden="1"' : ""}>${inner}</row>`;
    });
    const columns = hiddenColumns.map((at) => `<col min="${at}" max="${at}" hidden="1"/>`);
    const merged = merges.map((range) => `<mergeCell ref="${range}"/>`);
    parts[`xl/s${index}.xml`] =
      `<worksheet ${MAIN}>${list("cols", columns)}<sheetData>${data.join("")}</sheetData>${list("mergeCells", merged)}</worksheet>`;
  }
  if (formats.length > 0) parts["xl/styles.xml"] = styles(formats);
  return parts;
}

/** A zip archive, from each path to its text or bytes. */
export function zip(files, options = {}) {
  const bytes = (content) => (typeof content === "string" ? strToU8(content) : content);
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, content]) => [path, bytes(content)])), options);
}

/** A workbook, from each sheet's name to its rows of text and numbers. `xlsxParts` has the other forms. */
export const xlsx = (sheets, settings = "") => zip(xlsxParts(sheets, settings));
