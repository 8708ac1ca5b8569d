import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { readFile, sourceOf, styled, workbook } from "@/test/imports/files";
import { readDelimited } from "./delimited";
import { decode } from "./encoding";

const CLEAN = "name,zip,spent,joined\nZoé,02134,1240.5,2024-01-15\nJürgen Groß,10005,-3,2023-12-25\n";
const RECORDS = [
  { name: "Zoé", zipCode: "02134", spent: 1240.5, joined: "2024-01-15" },
  { name: "Jürgen Groß", zipCode: "10005", spent: -3, joined: "2023-12-25" },
];
const JSON_LINES = RECORDS.map((record) => JSON.stringify(record)).join("\n");
const SHEET = [
  ["name", "zip", "spent", "joined"],
  ["Zoé", styled("zip", 2134), 1240.5000000000002, styled("date", 45_306)],
  ["Jürgen Groß", styled("zip", 10_005), -3, styled("date", 45_285)],
];

describe("a file gives the same result", () => {
  test.each(
    Object.entries({
      "when clean": CLEAN,
      "with a byte-order mark": `\uFEFF${CLEAN}`,
      "in UTF-16 with tabs": iconv.encode(CLEAN.replaceAll(",", "\t"), "utf-16le", { addBOM: true }),
      "in UTF-16 without a mark": iconv.encode(CLEAN, "utf-16be"),
      "in windows-1252": iconv.encode(CLEAN, "windows-1252"),
      "with one windows-1252 letter in UTF-8": Buffer.concat([
        iconv.encode(CLEAN.slice(0, 25), "windows-1252"),
        Buffer.from(CLEAN.slice(25)),
      ]),
      "with accents apart from their letters": CLEAN.normalize("NFD"),
      "with Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
      "with old Mac line ends": CLEAN.replaceAll("\n", "\r"),
      "with mixed line ends and none at the end": CLEAN.replace("\n", "\r\n").trim(),
      "with semicolons and decimal commas": CLEAN.replaceAll(",", ";").replace("1240.5", "1.240,50 €"),
      "with bars": CLEAN.replaceAll(",", "|"),
      "with spaces around quoted cells": CLEAN.replace(/[^,\n]+/g, ' "$&" '),
      "with Excel's separator line": `sep=;\n${CLEAN.replaceAll(",", ";")}`,
      "under a title": `Customers, all of them\nExported 2024-05-01\n\n${CLEAN}`,
      "under a padded title": `Customers,,,\n,,,\n${CLEAN}`,
      "under comments": `# Source: shop\n${CLEAN}`,
      "under group names": `Person,,Orders,\n${CLEAN}`,
      "in a code fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      "with blank rows": `${CLEAN.replace("\nJ", "\n\n  \n,,,\nJ")},,,\n\n`,
      "with a separator after each row": CLEAN.replaceAll("\n", ",\n"),
      "with a row of units": CLEAN.replace("\n", "\n,,€,\n"),
      "with totals": `${CLEAN}Total,,1237.5,\n`,
      "with its header repeated": CLEAN.replace("\nJ", "\nname,zip,spent,joined\nJ"),
      "with capital headers": CLEAN.replace(/.*/, (header) => header.toUpperCase()),
      "with guarded zip codes": CLEAN.replace("02134", "'02134").replace("10005", '="10005"'),
      "as JSON Lines": JSON_LINES,
      "as an indented JSON array": JSON.stringify(RECORDS, null, 2),
      "as a workbook": workbook({ People: SHEET }),
      "on a workbook's second sheet, away from its corner": workbook({
        "Read me": [["Exported today"], ["by Ann"]],
        People: [[], ...SHEET.map((row) => [null, ...row])],
      }),
    }),
  )("%s", async (_, content) => {
    expect(await readFile(content)).toMatchObject({ records: RECORDS, errors: [] });
  });
});

test.each([
  ["windows-1250", ["Łukasz Żółć", "Paweł Dąbrowski"]],
  ["windows-1251", ["Анна Иванова", "Олена Шевчук"]],
  ["macintosh", ["Zoé Lefèvre", "Jürgen Müller"]],
  ["shift_jis", ["山田 はなこ", "さとう たろう"]],
])("names in %s are recognised", async (encoding, names) => {
  const { records, survey } = await readFile(
    iconv.encode(`name,n\n${names.map((name) => `${name},1\n`).join("")}`, encoding),
  );
  expect(records.map(({ name }) => name)).toEqual(names);
  expect(survey.notes.join()).toContain(encoding);
});

test("a code page that cannot be told is asked for", async () => {
  const content = iconv.encode("name,n\n剿开懂芬,1\n", "gbk");
  await expect(readFile(content)).rejects.toThrow(/encoding: .*gb18030/);
  expect((await readFile(content, { encoding: "gbk" })).records).toEqual([{ name: "剿开懂芬", n: 1 }]);
});

test("a byte of another code page is noticed on the last of many lines", async () => {
  const { records } = await readFile(iconv.encode(`name,n\n${"Ann,1\n".repeat(20_000)}Zoé,2`, "windows-1252"));
  expect(records.at(-1)).toEqual({ name: "Zoé", n: 2 });
});

test("a broken row is rejected alone, with the line that an editor shows", async () => {
  const { records, errors } = await readFile(
    'name,note\r\nAnn,"two\r\nlines"\r\n\r\nBob,"open\r\nCy,one,more\r\n"Big" Di,"5"" nail"\r\n',
  );
  expect(records).toEqual([
    { name: "Ann", note: "two\nlines" },
    { name: '"Big" Di', note: '5" nail' },
  ]);
  expect(errors).toEqual([
    { line: 5, message: "A quotation mark is opened and never closed" },
    { line: 6, message: "The row has 3 values, but there are only 2 columns" },
  ]);
});

test("a broken line of JSON is rejected alone, and long ids keep their digits", async () => {
  const { records, errors } = await readFile(
    '{"n":12345678901234567890}\r\n{"n":\r\n\r\nnonsense\r\n{"tags":["a"],"home":{"city":"Nice"}}\r\n',
  );
  expect(records).toEqual([{ n: "12345678901234567890" }, { tags: ["a"], home: { city: "Nice" } }]);
  expect(errors.map(({ line }) => line)).toEqual([2, 4]);
});

test("one column is not split at its decimal commas, and a file without a header loses no row", async () => {
  expect((await readFile("spent\n1,5\n2,25\n")).records).toEqual([{ spent: 1.5 }, { spent: 2.25 }]);
  expect((await readFile("ann@example.com\nbob@example.com\n")).records).toHaveLength(2);
  expect((await readFile("Ann,31\nBob,45\n")).records[0]).toEqual({ column1: "Ann", column2: 31 });
  expect((await readFile("name,2023,2024\nAnn,1,2\n")).records).toEqual([{ name: "Ann", 2023: 1, 2024: 2 }]);
});

test("in a narrow table, a row as wide as the header is told from it by familiar names", async () => {
  const { records } = await readFile("Details,Values\nemail,spent\nann@example.com,3\n");
  expect(records).toEqual([{ email: "ann@example.com", spent: 3 }]);
});

test("a workbook's times, booleans and date system are read", async () => {
  const rows = [
    ["seen", "member"],
    [styled("dateTime", 45_306.4375 - 1462), true],
  ];
  const { records } = await readFile(workbook({ People: rows }, { from1904: true }));
  expect(records).toEqual([{ seen: "2024-01-15T10:30:00Z", member: true }]);
});

test.each([
  ["", /empty/],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), /Save it as xlsx/],
  [Buffer.from("89504e470d0a1a0a0000000d49484452000000010000000108", "hex"), /not a text file/],
  [workbook({ People: SHEET }).slice(0, 300), /damaged/],
  [`a,b\n${"x".repeat(1_100_000)}`, /Line 2 is longer/],
])("what is no table is refused with the cause (%#)", async (content, cause) => {
  await expect(readFile(content)).rejects.toThrow(cause);
});

test("whatever a CSV writer writes is read back, wherever the pieces are cut", async () => {
  const cell = fc
    .string({ unit: fc.constantFrom("a", "é", "🎁", '"', ",", ";", "\n", " ") })
    .map((text) => `x${text}x`);
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(
    table,
    fc.constantFrom("\n", "\r\n", "\r"),
    fc.integer({ min: 1, max: 9 }),
    async (rows, lineEnd, cut) => {
      const text = stringify(rows, { record_delimiter: lineEnd, quoted_match: /\n/ });
      const read = [];
      for await (const batch of readDelimited(decode(sourceOf(text, cut), "utf-8"), ","))
        read.push(...batch.map(({ cells }) => cells));
      expect(read).toEqual(rows);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
