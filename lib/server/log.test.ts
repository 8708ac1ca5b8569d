import { expect, test } from "vitest";
import { openLog } from "./log";

test("an entry is one line of JSON, without the row that an error quotes", () => {
  const lines = [];
  const error = Object.assign(new Error("duplicate key"), { code: "23505", detail: "Key (email)=(ada@example.com)" });
  openLog("info", { write: (line) => lines.push(line) }).error({ err: error, id: 'a\n{"level":"info"}' }, "It failed");

  expect(lines).toEqual([expect.stringMatching(/^[^\n]+\n$/)]);
  expect(lines[0]).not.toContain("ada@example.com");
  expect(JSON.parse(lines[0])).toMatchObject({
    level: "error",
    time: expect.stringMatching(/^\d{4}-.*Z$/),
    msg: "It failed",
    err: { message: "duplicate key", code: "23505" },
  });
});
