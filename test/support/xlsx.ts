import { strToU8, zipSync } from "fflate";

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

function cell(value, row, at) {
  const place = `${at < 26 ? "" : String.fromCharCode(64 + at / 26)}${String.fromCharCode(65 + (at % 26))}${row}`;
  if (typeof value === "number") return `<c r="${place}"><v>${value}</v></c>`;
  const text = value.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return value === "" ? "" : `<c r="${place}" t="inlineStr"><is><t>${text}</t></is></c>`;
}

/** A workbook, from each sheet's name to its rows of text and numbers. */
export function xlsx(sheets) {
  const names = Object.keys(sheets);
  const listed = names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`);
  const links = names.map((_, at) => `<Relationship Id="r${at}" Type="${RELATIONS}/worksheet" Target="s${at}.xml"/>`);
  const parts = {
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links.join("")}</Relationships>`,
  };
  for (const [index, name] of names.entries()) {
    const rows = sheets[name].map(
      (cells, row) => `<row r="${row + 1}">${cells.map((value, at) => cell(value, row + 1, at)).join("")}</row>`,
    );
    parts[`xl/s${index}.xml`] = `<worksheet ${MAIN}><sheetData>${rows.join("")}</sheetData></worksheet>`;
  }
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}
