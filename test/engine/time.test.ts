import { expect, test } from "vitest";
import { decimalYear, isoDate } from "../../src/engine/time.js";

test("every date of a leap year and a common one comes back from its decimal year, even at six decimals", () => {
  const dates = Array.from({ length: 731 }, (_, day) =>
    new Date(Date.UTC(2000, 0, 1 + day)).toISOString().slice(0, 10),
  );
  const times = dates.map((date) => decimalYear(...date.split("-").map(Number)));
  expect(times.map(isoDate)).toEqual(dates);
  expect(times.map((time) => isoDate(Number(time.toFixed(6))))).toEqual(dates);
});
