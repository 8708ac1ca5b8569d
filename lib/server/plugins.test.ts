import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { loadPlugins } from "./plugins";

const folder = mkdtempSync(path.join(tmpdir(), "portrait-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

function write(file: string, source: string) {
  mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
  writeFileSync(path.join(folder, file), source);
  return file;
}

const ADULTS = write(
  "plugins/adults.mjs",
  `export default ({ deriveCondition, parameters }) => ({
    name: "Adults",
    conditionTypes: [deriveCondition({
      id: "adultCondition", name: "Is an adult", appliesTo: "profile", sentence: "Is at least {age}",
      parameters: { age: parameters.number() },
      expand: () => ({ type: "matchAllCondition" }),
    })],
  })`,
);

test("plugins are loaded from files and from installed packages, in order", async () => {
  write("node_modules/colours/package.json", '{ "type": "module", "main": "main.js" }');
  write(
    "node_modules/colours/main.js",
    'export default async () => ({ name: "Colours", valueTypes: [{ id: "colour", name: "Colour" }] })',
  );
  expect(await loadPlugins([ADULTS, "colours"], folder)).toMatchObject([
    { name: "Adults", conditionTypes: [{ id: "adultCondition", parameters: { age: { kind: "number" } } }] },
    { name: "Colours", valueTypes: [{ id: "colour" }] },
  ]);
});

test.each([
  ["object.mjs", 'export default { name: "A" }', "default export must be a function"],
  ["throws.mjs", 'export default () => { throw new Error("WEATHER_KEY is not set") }', "WEATHER_KEY is not set"],
  ["misspelt.mjs", 'export default () => ({ name: "A", actions: [] })', 'Unrecognized key: "actions"'],
  [
    "unfinished.mjs",
    'export default () => ({ name: "A", actionTypes: [{ id: "a", name: "A", sentence: "A", parameters: {} }] })',
    "actionTypes[0].run: Expected a function",
  ],
])("%s is refused with its name and its fault", async (file, source, fault) => {
  const { message } = await loadPlugins([write(file, source)], folder).catch((error) => error);
  expect(message).toContain(`The plugin ${file} could not be loaded`);
  expect(message).toContain(fault);
});

test("a plugin that is missing, or repeats another's type, is refused", async () => {
  await expect(loadPlugins(["./nowhere.js"], folder)).rejects.toThrow(`no such file or package in ${folder}`);
  await expect(loadPlugins([ADULTS, ADULTS], folder)).rejects.toThrow("adultCondition already comes from Adults");
});
