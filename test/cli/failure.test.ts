import { expect, test, vi } from "vitest";
import { reportFailure, writeFailure } from "../../src/cli/failure.js";
import { STACK_TRACE } from "../support/cli.js";

function reported(error) {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const code = reportFailure(writeFailure("runs/a", error));
  const text = write.mock.calls.join("");
  write.mockRestore();
  return { code, text };
}

test.each([
  ["ENOSPC", "the disk is full"],
  ["EROFS", "the disk is read-only"],
  ["EACCES", "permission is denied"],
  ["EIO", "the system's words"],
])("%s is told in plain words, with exit 1", (code, words) => {
  const result = reported(Object.assign(new Error("the system's words"), { code, syscall: "write" }));
  expect(result).toEqual({ code: 1, text: expect.stringContaining(`Cannot write runs/a: ${words}.`) });
  expect(result.text).not.toMatch(STACK_TRACE);
});

test("a bug keeps its stack trace", () => {
  expect(reported(new TypeError("oops"))).toEqual({ code: 1, text: expect.stringMatching(STACK_TRACE) });
});
