import fc from "fast-check";
import { expect, test } from "vitest";
import { INTS_A_CACHE_LINE, layOut, USUAL } from "../../src/engine/record-layout.js";

const column = fc.record({ group: fc.constantFrom(USUAL, "one", "other"), width: fc.constantFrom(1, 2) });

test("columns never overlap, floats are aligned, and a group that fits a cache line lies in one", () => {
  const holds = fc.property(fc.array(column, { maxLength: 60, size: "max" }), (columns) => {
    const { places, length } = layOut(columns);
    const cellsOf = (wanted) =>
      columns.flatMap(({ group, width }, at) => (wanted(group) ? [places[at], places[at] + 1].slice(0, width) : []));
    const all = cellsOf(() => true);
    expect(new Set(all).size).toBe(all.length);
    expect(all.every((cell) => cell < length) && length % 2 === 0).toBe(true);
    expect(columns.every(({ width }, at) => places[at] % width === 0)).toBe(true);
    const named = cellsOf((group) => group === "other");
    const lines = new Set(named.map((cell) => Math.floor(cell / INTS_A_CACHE_LINE)));
    expect(lines.size).toBe(Math.ceil(named.length / INTS_A_CACHE_LINE));
  });
  fc.assert(holds, { seed: 1 });
});
