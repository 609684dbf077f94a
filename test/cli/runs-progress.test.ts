import { expect, test } from "vitest";
import { RunsProgress } from "../../src/cli/runs-progress.js";

test("a log gets a few plain lines, whose time left allows for the runs that were kept", () => {
  const lines = [];
  let seconds = 0;
  const progress = new RunsProgress({ isTTY: false, write: (text) => lines.push(text) }, () => seconds * 1000);
  for (; seconds <= 30; seconds++) progress.show({ done: 900 + seconds, kept: 900, planned: 1000 });
  progress.end();
  expect(lines).toEqual([
    "905 of 1,000 runs, about 1 min 35 s left\n",
    "910 of 1,000 runs, about 1 min 30 s left\n",
    "920 of 1,000 runs, about 1 min 20 s left\n",
  ]);
});
