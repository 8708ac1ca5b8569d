import { expect, test } from "vitest";
import { bucketsOf } from "./periods";

const iso = (instant) => new Date(instant).toISOString();

test("days start at local midnight, also across a change of the clocks", () => {
  const { starts, end } = bucketsOf("7d", { now: Date.parse("2026-03-30T10:00:00Z"), timeZone: "Europe/Zurich" });
  expect(starts.slice(-2).map(iso)).toEqual(["2026-03-28T23:00:00.000Z", "2026-03-29T22:00:00.000Z"]);
  expect(starts).toHaveLength(7);
  expect(iso(end)).toBe("2026-03-30T22:00:00.000Z");
});

test("hours follow a zone that is offset by half an hour", () => {
  const { starts } = bucketsOf("24h", { now: Date.parse("2026-03-30T10:00:00Z"), timeZone: "Asia/Kolkata" });
  expect(iso(starts.at(-1))).toBe("2026-03-30T09:30:00.000Z");
});
