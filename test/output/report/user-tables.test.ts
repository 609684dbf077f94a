import { parse } from "csv-parse/sync";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { html } from "../../../src/charts/html.js";
import { differenceSections, userTableSections } from "../../../src/output/report/user-tables.js";

/** A table with a row for every combination of the columns' labels. */
function tableOf(columns, value) {
  const by = Object.entries(columns).map(([name, labels]) => ({ name, isNumber: typeof labels[0] === "number" }));
  const rows = by.reduce(
    (all, { name }) => all.flatMap((row) => columns[name].map((one) => ({ ...row, [name]: one }))),
    [{}],
  );
  return { name: "t", by, measures: [{ name: "m", empty: 0 }], rows: rows.map((row) => ({ ...row, m: value(row) })) };
}

function drawn([section]) {
  const { source } = html`${section.blocks}`;
  const { document } = parseHTML(`<html><body>${source}</body></html>`);
  const charts = [...document.querySelectorAll("figure")].map((figure) => ({
    title: figure.querySelector("h3").textContent,
    rows: parse(figure.getAttribute("data-csv"), { columns: true, cast: true }),
  }));
  return { source, document, charts };
}
const shown = (table) => drawn(userTableSections({ userTables: [table] }));
const upTo = (length) => Array.from({ length }, (_, at) => at);

test("a number runs along lines, which leave out the totals and have 0 where a sum has no row", () => {
  const table = tableOf(
    { sex: ["female", "male", "all"], age: [0, 10, 20, "all"] },
    ({ age }) => Number(age) + 1 || 99,
  );
  const { charts, document } = shown({ ...table, rows: table.rows.toSpliced(1, 1) });
  expect(charts.map(({ title }) => title)).toEqual(["m by age"]);
  expect(charts[0].rows.map((row) => Object.values(row).join())).toEqual([
    ...["sex = female,0,1", "sex = female,10,0", "sex = female,20,21"],
    ...["sex = male,0,1", "sex = male,10,11", "sex = male,20,21"],
  ]);
  expect(document.querySelectorAll("tbody tr")).toHaveLength(11);
});

test("a table with no `by`, or with no rows, has no chart", () => {
  const { charts, document } = shown(tableOf({}, () => 2.5));
  expect([charts, document.querySelector("tbody").textContent.trim()]).toEqual([[], "m2.5"]);
  expect(shown({ ...tableOf({ age: [0] }, () => 1), rows: [] }).source).toContain("has 0 cells");
});

test("of many states, the dots show the largest, and the page says so", () => {
  const { charts, source } = shown(tableOf({ place: upTo(300).map((at) => `p${at}`) }, ({ place }) => +place.slice(1)));
  expect(charts[0].rows.map(({ value }) => value)).toEqual(upTo(16).map((at) => 284 + at));
  expect(source).toContain("16 of the 300 values of place");
});

test("a table of 100,000 cells takes a bounded part of the page, and each chart has its own cells", () => {
  const columns = { age: upTo(200), year: upTo(25), place: upTo(20).map((at) => `p${at}`) };
  const { charts, source } = shown(tableOf(columns, ({ age, year, place }) => age + 1e3 * year + 1e5 * place.slice(1)));
  expect([charts.length, source.length < 600_000]).toEqual([12, true]);
  for (const { title, rows } of charts) {
    const place = Number(/place = p(\d+)/.exec(title)[1]);
    const wrong = rows.filter(({ series, group, value }) => value !== group + 1e3 * series.slice(7) + 1e5 * place);
    expect(wrong).toEqual([]);
  }
});

test("a user's names stay text", () => {
  const hostile = ['<img src=x onerror="alert(1)">', "</svg><script>alert(1)</script>", "=1+1", "__proto__"];
  const { document, charts } = shown(tableOf({ [hostile[0]]: hostile, [hostile[1]]: hostile }, () => 1));
  expect(document.querySelectorAll("img, script, [onerror]")).toHaveLength(0);
  expect(charts[0].rows.slice(0, 4).map(({ group }) => group)).toEqual(hostile.with(2, "'=1+1"));
});

test("a comparison draws both sides, and the difference with its interval", () => {
  const rows = [0, 1, 2].map((age) => ({
    labels: [age],
    figures: [{ a: 5, b: 5 + age, mean: age, low: -1, high: 3 }],
  }));
  const table = { ...tableOf({ age: [0] }, () => 0), rows };
  const { charts } = drawn(differenceSections([{ table, rows: [["Cell"]], notes: [] }]));
  expect(charts.map(({ title }) => title)).toEqual(["m by age: A and B", "m by age: B minus A"]);
  expect(charts[0].rows.map(({ value }) => value)).toEqual([5, 5, 5, 5, 6, 7]);
  expect(charts[1].rows[2]).toMatchObject({ group: 2, value: 2, low: -1, high: 3 });
});
