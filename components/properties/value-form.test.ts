import { expect, test } from "vitest";
import { formOf, fromTyped, toTyped } from "./value-form";

const ZONE = "Europe/Zurich";

test.each([
  ["02134", "text"],
  [0, "number"],
  [false, "boolean"],
  ["1990-02-14", "date"],
  ["2026-07-01T22:30:15Z", "dateTime"],
  [["a, b", "c"], "texts"],
  [[1, 2.5], "numbers"],
  [["a", 1], "json"],
  [{ lat: 1, lon: 2 }, "json"],
])("%j is edited as %s and saves back unchanged", (value, form) => {
  expect(formOf(value)).toBe(form);
  expect(fromTyped(toTyped(value, form, ZONE), form, ZONE)).toEqual(value);
});

test("a time is typed in the workspace's zone", () => {
  expect(toTyped("2026-07-01T22:30:00Z", "dateTime", ZONE)).toBe("2026-07-02T00:30:00");
});

test("an empty property takes the form of its type, and typing nothing removes it", () => {
  expect(formOf(undefined, { type: "number", multivalued: true })).toBe("numbers");
  expect(fromTyped(" ", "number", ZONE)).toBeNull();
  expect(() => fromTyped("1\nten", "numbers", ZONE)).toThrow("“ten” is not a number");
});
