import { stringify } from "csv-stringify/sync";
import { expect, test } from "vitest";
import { openQuestions } from "@/lib/model/import";
import { readFile } from "@/test/imports/files";

async function readColumn(header, cells, delimiter = ",") {
  const read = await readFile(stringify([["name", header], ...cells.map((cell) => ["Ann", cell])], { delimiter }));
  const values = read.records.map((record) => Object.values(record)[1]);
  return { ...read, values, type: read.plan.columns[1].type, questions: openQuestions(read.survey, read.plan) };
}

test.each([
  ["count", ["1", "12.0", "1.5E+3", "１２"], "integer", [1, 12, 1500, 12]],
  ["spent", ["$1,240.50", "(3.25)", "−2", "7-", "-$4", "12 USD"], "double", [1240.5, -3.25, -2, -7, -4, 12]],
  ["spent", ["1.234,5", "1 234,5 €", "1.234"], "double", [1234.5, 1234.5, 1234]],
  ["spent", ["CHF 1'234.50", "1,23,456.5", "'-71.13"], "double", [1234.5, 123456.5, -71.13]],
  ["spent", ["1", "n/a", "#DIV/0!", ""], "integer", [1, undefined, undefined, undefined]],
  ["spent", ["1.5", "2,5"], "string", ["1.5", "2,5"]],
  ["anything", ["10", "007"], "string", ["10", "007"]],
  ["anything", ["12e45", "13"], "string", ["12e45", "13"]],
  ["anything", ["12345678901234567890"], "string", ["12345678901234567890"]],
  ["anything", ["+33639980001"], "string", ["+33639980001"]],
  ["Order ID", ["17850.0", "12"], "string", ["17850", "12"]],
  ["Version", ["1.0", "1.10"], "string", ["1.0", "1.10"]],
  ["Paid", ["10", "12"], "integer", [10, 12]],
  ["member", ["Yes", "no", "TRUE", "nein", "-"], "boolean", [true, false, true, false, undefined]],
  ["Country", ["NO", "NO"], "string", ["NO", "NO"]],
  ["anything", ["NO", "NA"], "string", ["NO", "NA"]],
  ["place", ["'s-Hertogenbosch", "'=1+1", "'90s"], "string", ["'s-Hertogenbosch", "=1+1", "'90s"]],
  ["day", ["31/01/2024", "1.2.24", "2024/3/4"], "date", ["2024-01-31", "2024-02-01", "2024-03-04"]],
  ["day", ["1/31/2024 12:05 AM", "2/1/2024 1:00 pm"], "date", ["2024-01-31T00:05:00Z", "2024-02-01T13:00:00Z"]],
  ["day", ["Jan 5th, 2024", "5. März 2024", "05-Feb-24"], "date", ["2024-01-05", "2024-03-05", "2024-02-05"]],
  [
    "day",
    ["Fri, 05 Jan 2024 10:00:00 GMT", "2024-01-05 10:00:00 -0500"],
    "date",
    ["2024-01-05T10:00:00Z", "2024-01-05T10:00:00-05:00"],
  ],
  ["Order date", ["45306", "20240116", "1705399200"], "date", ["2024-01-15", "2024-01-16", "2024-01-16T10:00:00.000Z"]],
  ["Birthday", ["03/15", "12/01"], "string", ["03/15", "12/01"]],
  ["Tags", ["a, b", '"c, d","a"', "e"], "list", [["a", "b"], ["c, d", "a"], ["e"]]],
  [
    "Interests",
    ["a;b, c", "d;e"],
    "list",
    [
      ["a", "b, c"],
      ["d", "e"],
    ],
  ],
  [
    "anything",
    ['["a","b"]', "['c', 'd']"],
    "list",
    [
      ["a", "b"],
      ["c", "d"],
    ],
  ],
  ["E-Mail", ["Ann@Example.com", "n/a"], "email", ["Ann@Example.com", undefined]],
])("%s: %j is read as %s", async (header, cells, type, values) => {
  expect(await readColumn(header, cells)).toMatchObject({ type, values, errors: [], questions: [] });
});

test("a type is judged from the whole column, and a near miss names its line", async () => {
  const numbers = Array.from({ length: 3000 }, (_, index) => String(index));
  expect((await readColumn("size", [...numbers, "2.5"])).type).toBe("double");
  const { type, values, survey } = await readColumn("size", [...numbers, "XL"]);
  expect([type, values.at(-1)]).toEqual(["string", "XL"]);
  expect(survey.notes).toEqual(['"size" mostly holds numbers, but not on line 3002.']);
});

test("a date that does not exist is rejected", async () => {
  const { errors } = await readColumn("day", ["13/02/2024", "14/02/2024", "30/02/2024"]);
  expect(errors).toEqual([{ line: 4, message: 'day: "30/02/2024" is not a date with the day first' }]);
});

test.each([
  [["01/01/2024", "01/02/2024"], ",", "dateOrder", "01/02/2024"],
  [["13/01/2024", "01/13/2024"], ",", "dateOrder", "13/01/2024"],
  [["12", "1.234"], ";", "decimal", "1.234"],
])("%j is asked about", async (cells, separator, about, example) => {
  expect((await readColumn("value", cells, separator)).questions).toEqual([{ column: 1, about, example }]);
});

test("another column of numbers settles the decimal mark, and a column of text does not", async () => {
  expect((await readFile("a;b\n1.234;2,5\n")).records).toEqual([{ a: 1234, b: 2.5 }]);
  expect((await readFile("a,IP\n1.234,192.168.100.200\n")).records).toEqual([{ a: 1.234, ip: "192.168.100.200" }]);
});

test("headers become the default properties, or names of their own", async () => {
  const { plan } = await readFile(
    "First Name,E-mail address,Phone,Mobile,ZIP Code,MEMBER_RATING,InvoiceNo,Größe (cm),note,Note,constructor\n",
  );
  expect(plan.columns.map(({ property }) => property.replace("properties.", ""))).toEqual(
    "firstName email phoneNumber mobile zipCode memberRating invoiceNo größeCm note note2 constructorValue".split(" "),
  );
});
