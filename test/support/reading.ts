import { expect } from "vitest";
import { parse } from "yaml";
import { checkAlone } from "../../src/population/check-alone.js";
import { readRaw } from "../../src/tables/files/read-raw.js";
import { Findings } from "../../src/tables/problems.js";
import { fileRequest } from "../../src/tables/read-file.js";
import { readTable } from "../../src/tables/read-table.js";

/** Reads text or bytes as a table. `values` has each row's number, under its other cells in alphabetical order of column. */
export async function readText(content, kind = "death", options = {}, states = {}) {
  const findings = new Findings();
  const dimensions = Object.entries(states).map(([name, values]) => ({ name, values }));
  const wanted = { kind, dimensions, drives: kind === "dimension" ? dimensions[0]?.name : undefined };
  const open = () => readRaw(Buffer.from(content), "t.csv", options, findings);
  const table = await readTable({ ...fileRequest("t.csv", wanted, options, findings), open }, findings);
  if (table) checkAlone(table, kind, options.per, findings);
  const value = ["rate", "count", "population"].find((name) => table?.columns.includes(name));
  const keys = table?.columns.filter((name) => name !== value).sort();
  const cell = (row, name) => row.cells[table.columns.indexOf(name)];
  const entries = table?.rows.map((row) => [keys.map((key) => cell(row, key)).join(" "), Number(cell(row, value))]);
  const said = (problems) => problems.map(({ cause }) => cause).join("\n");
  const { errors, warnings, notes } = findings;
  return {
    keys,
    entries,
    values: entries && Object.fromEntries(entries),
    errors,
    warnings: said(warnings),
    notes: said(notes),
  };
}

/** The options that a Fix line offers, in its order. */
export function offeredOptions({ fix }) {
  return [...fix.matchAll(/`(\w+: [^`]+)`/g)].map(([, option]) => parse(option));
}

export function expectValues(read, expected) {
  expect(read.errors).toEqual([]);
  expect(read.entries.map(([key]) => key).sort()).toEqual(Object.keys(expected).sort());
  for (const [key, value] of Object.entries(expected)) {
    expect(Math.abs(read.values[key] - value), `${key} is ${read.values[key]}`).toBeLessThanOrEqual(
      1e-6 * Math.abs(value),
    );
  }
}

/** Expects a refusal, adds the option that its Fix offers, and expects the right values. */
export async function expectFixed({ text, kind, states, options = {}, cause, choice, values }) {
  const { errors } = await readText(text, kind, options, states);
  expect(errors[0]?.cause).toMatch(cause);
  expect(errors[0].line).toBeGreaterThan(0);
  expect(offeredOptions(errors[0])).toContainEqual(choice);
  expectValues(await readText(text, kind, { ...options, ...choice }, states), values);
}
