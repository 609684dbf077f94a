import { expect, test, vi } from "vitest";
import { formatSeconds, ProgressBar } from "../../src/cli/progress.js";

function drawn(screen) {
  vi.stubEnv("TERM", "xterm");
  const writes = [];
  let now = 0;
  const bar = new ProgressBar({ ...screen, write: (text) => writes.push(text) }, () => now);
  now = 5000;
  bar.show(0.25);
  bar.show(0.26);
  bar.clear();
  return writes.map((text) => text.replace("\r\x1b[K", ""));
}

test("on a terminal the bar gives the time left, redraws seldom, and clears itself", () => {
  expect(drawn({ isTTY: true, columns: 80 })).toEqual([`${"█".repeat(7)}${"░".repeat(23)}  25%  15 s left`, ""]);
});

test("the bar never wraps on a narrow terminal", () => {
  expect(drawn({ isTTY: true, columns: 12 })[0].length).toBeLessThan(12);
});

test("nothing is drawn into a file or a pipe", () => {
  expect(drawn({ isTTY: false })).toEqual([]);
});

test("durations carry over into the next unit", () => {
  expect([0.24, 9.99, 59.7, 3725].map(formatSeconds)).toEqual(["0.2 s", "10 s", "1 min 0 s", "1 h 2 min"]);
});
