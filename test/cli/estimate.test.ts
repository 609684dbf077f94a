import { expect, test } from "vitest";
import { lifecourse, STACK_TRACE } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const episodes = (row) => scratchFolder({ "lives.csv": `id,born,start,stop,from,to\n${row}\n` });

test("standard output is the rate table alone, and standard error has the transitions and the warnings", async () => {
  const { code, stdout, stderr } = await lifecourse(
    ["estimate", "lives.csv", "--age", "5", "--level", "90"],
    episodes("1,1980,2000,2002,S,M"),
  );
  expect([code, stdout]).toEqual([
    0,
    "from,to,age,occurrences,exposure,rate,low,high\nS,M,20-24,1,2,0.5,0.02564665,2.371932\n",
  ]);
  expect(stderr).toMatch(/Total +Censored +Episodes\nS +0 +1 +1 +0 +1\n.*cells are thin/s);
});

test("a doubtful date names the flag that settles it, and nothing is printed", async () => {
  const { code, stdout, stderr } = await lifecourse(
    ["estimate", "lives.csv"],
    episodes("1,1/2/1980,1/2/2000,3/4/2002,S,M"),
  );
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/lives.csv:2: .*--dates dmy/s);
  expect(stderr).not.toMatch(STACK_TRACE);
});
