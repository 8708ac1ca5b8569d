// Runs when PORTRAIT_REAL_DATA names a folder with the five files and their answers.json.

import { readFile } from "node:fs/promises";
import path from "node:path";
import Big from "big.js";
import { describe, expect, onTestFinished, test } from "vitest";
import { all, any, condition, eventProperty, not, profileProperty } from "@/lib/conditions/wire";
import { openImporter } from "@/test/imports/importer";

const folder = process.env.PORTRAIT_REAL_DATA;

const EVERYONE = condition("matchAllCondition");
const at = (date) => ({ propertyValueDate: date });
const during = (from, to) => ({ propertyValuesDate: [from, `${to}T23:59:59`] });
const did = (eventCondition, parameters = {}) => condition("pastEventCondition", { eventCondition, ...parameters });
const atLeast = (least, name, propertyName, eventCondition, window = {}) =>
  condition("eventAggregateCondition", {
    eventCondition,
    function: name,
    propertyName,
    comparisonOperator: "greaterThanOrEqualTo",
    propertyValueDouble: least,
    ...window,
  });

/** For each file, its questions in the order of answers.json. `is` tests the property that a header was mapped to. */
const QUESTIONS = {
  "bank.csv": ({ is }) => [
    EVERYONE,
    all(is("age", "between", [30, 39]), is("marital", "notEquals", "married")),
    is("y", "equals", "yes"),
    is("balance", "lessThan", 0),
    all(is("balance", "greaterThanOrEqualTo", 1000), is("housing", "equals", "no"), is("loan", "equals", "no")),
    is("job", "in", ["admin.", "management", "technician"]),
    any(is("job", "equals", "unknown"), is("education", "equals", "unknown")),
    is("pdays", "between", [0, 180]),
    all(any(is("job", "equals", "retired"), is("age", "greaterThanOrEqualTo", 60)), is("y", "equals", "no")),
    all(is("month", "equals", "may"), is("campaign", "greaterThanOrEqualTo", 3), is("contact", "notEquals", "unknown")),
  ],
  "online_retail_slice.csv": ({ is, pathOf, events }) => {
    const anything = eventProperty("eventType", "exists");
    const cancelled = is("InvoiceNo", "startsWith", "C");
    return [
      events.length,
      EVERYONE,
      atLeast(3, "countDistinct", pathOf("InvoiceNo"), not(cancelled), {
        fromDate: "2011-01-01",
        toDate: "2011-06-30T23:59:59",
      }),
      did(anything, { minimumEventCount: 20, fromDate: "2011-11-01", toDate: "2011-11-30T23:59:59" }),
      atLeast(1000, "sum", "properties.amount", anything),
      atLeast(1000, "sum", pathOf("Quantity"), anything),
      did(cancelled),
      all(did(anything, { toDate: "2011-08-31T23:59:59" }), not(did(anything, { fromDate: "2011-09-01" }))),
      did(
        all(
          is("Country", "notEquals", "United Kingdom"),
          is("Quantity", "greaterThan", 0),
          is("Description", "contains", "christmas"),
        ),
      ),
      events.reduce((sum, { properties }) => sum.plus(properties.amount), new Big(0)).toNumber(),
    ];
  },
  "mailchimp_subscribed.csv": ({ is }) => [
    EVERYONE,
    is("TAGS", "equals", "VIP"),
    is("TAGS", "equals", "Trade show, 2022"),
    is("TAGS", "missing"),
    is("MEMBER_RATING", "greaterThanOrEqualTo", 4),
    is("OPTIN_TIME", "between", during("2024-01-01", "2024-06-30")),
    is("OPTIN_TIME", "missing"),
    is("ZIP Code", "startsWith", "0"),
    is("Phone Number", "startsWith", "+"),
  ],
  "shopify_customers.csv": ({ is }) => [
    EVERYONE,
    is("Email", "missing"),
    is("Accepts Email Marketing", "equals", "yes"),
    is("Total Spent", "greaterThanOrEqualTo", 100),
    all(is("Total Orders", "greaterThanOrEqualTo", 3), is("Accepts Email Marketing", "equals", "yes")),
    is("Tags", "equals", "VIP"),
    is("Default Address Zip", "startsWith", "0"),
    is("Default Address Country Code", "missing"),
    all(is("Accepts SMS Marketing", "equals", "yes"), is("Email", "missing")),
  ],
  "hubspot_contacts.csv": ({ is }) => [
    EVERYONE,
    is("Email", "missing"),
    is("Marketing contact status", "equals", "Marketing contact"),
    is("Lead Status", "in", ["New", "Open"]),
    is("Create Date", "between", during("2024-01-01", "2024-12-31")),
    not(is("Last Activity Date", "greaterThanOrEqualTo", at("2025-01-01"))),
    is("Contact owner", "missing"),
    is("Associated Company", "equals", "Sample Works, Inc."),
  ],
};

describe.runIf(folder)("real files, imported with no option but their kind", () => {
  test.each(Object.keys(QUESTIONS))("%s gives every known answer", { timeout: 120_000 }, async (file) => {
    const store = await openImporter();
    onTestFinished(store.close);
    const kind = file.startsWith("online_retail") ? "events" : "profiles";
    const report = await store.importFile(await readFile(path.join(folder, file)), { kind });
    expect(report).toMatchObject({ code: 200, status: "done" });

    const pathOf = (header) => report.columns.find((column) => column.header === header).property;
    const is = (header, ...test) => (kind === "events" ? eventProperty : profileProperty)(pathOf(header), ...test);
    const lines = await (await store.send("GET", "/api/exports/events?format=jsonl")).text();
    const events = lines
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));

    const known = JSON.parse(await readFile(path.join(folder, "answers.json"), "utf8")).filter(
      (entry) => entry.file === file,
    );
    const found = [];
    for (const [index, question] of QUESTIONS[file]({ is, pathOf, events }).entries()) {
      found.push([known[index]?.question, typeof question === "number" ? question : await store.count(question)]);
    }
    expect(found).toEqual(known.map(({ question, answer }) => [question, Number(answer)]));
  });
});
