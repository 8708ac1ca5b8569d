import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "@/lib/model/errors";
import { instantOf, parseDate } from "./date-math";
import { formatPath, parsePath } from "./path";
import { portablePattern } from "./regex";
import { parseScript } from "./script";

const now = Date.parse("2026-03-31T12:34:56Z");
const variables = { a: { n: 2, text: "x", "odd key": 1 }, nothing: null };
const run = (source) => parseScript(source, Object.keys(variables))(variables);

describe("paths", () => {
  test.each([
    ["properties.j:title", ["properties", "j:title"]],
    ["properties(a.b).c", ["properties", "a.b", "c"]],
    ["target.properties(email)", ["target", "properties", "email"]],
    ['properties["a.b"]', ["properties", "a.b"]],
    ["properties.items[0].sku", ["properties", "items", 0, "sku"]],
    ["properties.Total (EUR)", ["properties", "Total (EUR)"]],
  ])("%s", (text, path) => expect(parsePath(text)).toEqual(path));

  test.each(["", "a..b", "a.", "[0]", "a.__proto__", "a(prototype)", 'a["b"]c'])("%j is refused", (text) => {
    expect(() => parsePath(text)).toThrow(InputError);
  });

  test("any keys are written so that they read back", () => {
    const key = fc.string({ unit: fc.constantFrom(..."a.[]()\"'\\ 0\n") });
    const paths = fc
      .tuple(key, fc.array(fc.oneof(key, fc.nat(99)), { maxLength: 4 }))
      .map(([first, rest]) => [first, ...rest]);
    fc.assert(
      fc.property(paths, (path) => void expect(parsePath(formatPath(path))).toEqual(path)),
      { seed: 1, numRuns: 1000 },
    );
  });
});

test.each([
  ["now-1M", "UTC", false, "2026-02-28T12:34:56.000Z"],
  ["now-10y/y", "UTC", false, "2016-01-01T00:00:00.000Z"],
  ["now/w", "UTC", true, "2026-04-05T23:59:59.999Z"],
  ["now+d-H/m", "UTC", false, "2026-04-01T11:34:00.000Z"],
  ["2024-02-29||+1y", "UTC", false, "2025-02-28T00:00:00.000Z"],
  ["now/d", "Pacific/Auckland", false, "2026-03-31T11:00:00.000Z"],
  ["now/h", "Asia/Kolkata", false, "2026-03-31T12:30:00.000Z"],
  ["now-7d", "Europe/Zurich", false, "2026-03-24T13:34:56.000Z"],
  ["2026-03-29", "Europe/Zurich", true, "2026-03-29T21:59:59.999Z"],
  ["now+999999999y", "UTC", false, "9999-12-31T23:59:59.999Z"],
])("date math: %s in %s", (text, timeZone, roundUp, expected) => {
  expect(new Date(instantOf({ ...parseDate(text), roundUp }, { now, timeZone })).toISOString()).toBe(expected);
});

describe("scripts", () => {
  test.each([
    ["1 + 2 * -a.n % 3", 0],
    ["'n' + a.n + a['odd key']", "n21"],
    ["0.1 + 0.2", 0.3],
    ["a.?absent.deeper != null ? 1 : 2", 2],
    ["nothing + 1", null],
    ["'now-' + nothing", null],
    ["1 / 0", null],
    ["!(a.n >= 2 && a.text == 'x') || false", false],
    ["a.toString", null],
  ])("%s", (source, expected) => expect(run(source)).toBe(expected));

  test.each([
    "a.text.length()",
    "a.n = 1",
    "1; 2",
    "b",
    "a.constructor",
    "a[a.text]",
    "'open",
    `${"(".repeat(40)}1${")".repeat(40)}`,
  ])("%s is refused", (source) => expect(() => run(source)).toThrow(InputError));
});

test.each([
  ["paths", parsePath, [...'a.[]()"0\\']],
  [
    "dates",
    (text) => instantOf(parseDate(text), { now, timeZone: "Asia/Tokyo" }).toFixed(),
    ["now", "0001-01-01||", ..."+-/9yMwd", "99999"],
  ],
  ["scripts", run, [..."a.?:()[]'!-+*/%<=&|1 ", "nothing", ".n"]],
  ["patterns", portablePattern, [..."a.*+?()[]^$|\\{},1-dWé"]],
])("random %s are read or refused, and nothing else", (_name, read, pieces) => {
  const isSettled = fc.property(fc.array(fc.constantFrom(...pieces)), (parts) => {
    try {
      expect(read(parts.join(""))).not.toBe("NaN");
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(isSettled, { seed: 1, numRuns: 2000 });
});
