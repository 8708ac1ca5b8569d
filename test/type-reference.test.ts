import { expect, test } from "vitest";
import { BUILT_IN_CONDITION_TYPES } from "@/lib/conditions/types";
import { BUILT_IN_ACTION_TYPES } from "@/lib/engine/actions";
import { BUILT_IN_RULES } from "@/lib/engine/rules/built-in";

const OPERAND = /^(propertyValue|center$|distance$|unit$)/;

function parameterText([name, { kind, required, multivalued, choices, defaultValue, refersTo }]) {
  const values = choices && choices.length < 10 ? choices.join(", ") : undefined;
  const type = values ?? (refersTo ? `${refersTo} id` : kind);
  const notes = [
    kind === "any" || (kind === "choice" && !values) ? undefined : type,
    multivalued && "list",
    defaultValue !== undefined && defaultValue !== "" && `default ${defaultValue}`,
  ].filter(Boolean);
  return `${required ? `**\`${name}\`**` : `\`${name}\``}${notes.length > 0 ? ` (${notes.join("; ")})` : ""}`;
}

function row({ id, name, description, parameters }) {
  const hasOperand = "propertyValues" in parameters;
  const listed = Object.entries(parameters).filter(([parameter]) => !(hasOperand && OPERAND.test(parameter)));
  const texts = [...listed.map(parameterText), ...(hasOperand ? ["an operand"] : [])];
  return `| \`${id}\` | ${name}${description ? `. ${description}` : ""} | ${texts.join(", ")} |`;
}

const table = (types) => ["| Type | Meaning | Parameters |", "|---|---|---|", ...types.map(row)].join("\n");
const conditionsOn = (item) =>
  table([...BUILT_IN_CONDITION_TYPES.values()].filter(({ appliesTo }) => appliesTo === item));

test("docs/types.md lists the built-in types as they are", async () => {
  const rules = BUILT_IN_RULES.map(
    ({ itemId, priority, metadata }) =>
      `| \`${itemId}\` | ${metadata.name}${metadata.enabled ? "" : " (off until you switch it on)"} | ${priority} |`,
  );
  await expect(`# Condition types, action types and built-in rules

Generated from their definitions by \`npx vitest run -u test/type-reference\`. Required parameters are bold.
[Conditions](conditions.md) and [Rules](rules.md) explain operators, operands and values.

## Conditions on anything

${conditionsOn("any")}

## Conditions on a profile

${conditionsOn("profile")}

## Conditions on a session

${conditionsOn("session")}

## Conditions on an event

${conditionsOn("event")}

## Actions

${table(BUILT_IN_ACTION_TYPES)}

## Built-in rules

| Id | Does | Priority |
|---|---|---|
${rules.join("\n")}
`).toMatchFileSnapshot("../docs/types.md");
});
