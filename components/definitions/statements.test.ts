import { expect, test } from "vitest";
import { BARE_VOCABULARY } from "@/lib/conditions/vocabulary";
import { all, any, did, profileProperty } from "@/lib/conditions/wire";
import { describeActionType } from "@/lib/engine/actions/action-type";
import { sendMail } from "@/lib/engine/actions/messages";
import { parseDefinition } from "@/lib/model/definitions";
import { differenceOf, statementsOf } from "./statements";

const said = (condition, metadata) =>
  statementsOf(parseDefinition("segment", { metadata: { id: "s", ...metadata }, condition }), BARE_VOCABULARY);
const changes = (before, after) =>
  differenceOf(before, after).flatMap(({ change, text }) => (change ? [`${change}: ${text}`] : []));
const zips = (...values) => profileProperty("properties.zip", "in", values);

test("a difference names only the lines that changed", () => {
  expect(
    changes(said(all(zips("1"), did("view"))), said(any(zips("1"), did("view"), did("login")), { enabled: false })),
  ).toEqual(["removed: All of these", "added: Switched off", "added: Any of these", "added: Did Login"]);
});

test("a change in the unspoken end of a long list still shows", () => {
  const many = [..."abcdefghijk"];
  expect(changes(said(zips(...many, "x")), said(zips(...many, "y")))).toHaveLength(2);
});

test("an action reads as its sentence, and a change that the sentence leaves out still shows", () => {
  const vocabulary = { ...BARE_VOCABULARY, actionTypes: [describeActionType(sendMail)] };
  const mailing = (template) => {
    const actions = [{ type: "sendMailAction", parameterValues: { subject: "Welcome", template } }];
    return statementsOf(parseDefinition("rule", { metadata: { id: "r" }, actions }), vocabulary);
  };
  expect(mailing("Hi").map(({ text }) => text)).toContain("Mail “Welcome”");
  expect(changes(mailing("Hi"), mailing("Hi $profile.properties.firstName$"))).toEqual([
    "removed: A message: “Hi”",
    "added: A message: “Hi [the profile’s First name]”",
  ]);
});
