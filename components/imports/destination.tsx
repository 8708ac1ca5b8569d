"use client";

import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Combobox } from "@/components/ui/combobox";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { type ColumnPlan, columnName, type ImportPlan } from "@/lib/model/import";
import { changeColumn, type Draft } from "./draft";
import { propertyKey, propertyOptions, propertyPath } from "./property-names";
import { Problem } from "./sentence";

/** What a column is used for when it is not stored as a property. */
function roleOf(plan: ImportPlan, column: number): string {
  if (column === plan.idColumn) return "The person's id";
  if (column === plan.match?.column) return "Only to recognise people";
  if (column === plan.timeColumn) return "The event's time";
  return column === plan.eventTypeColumn ? "The event's type" : "Do not import";
}

interface DestinationProps {
  draft: Draft;
  column: number;
  planned: ColumnPlan;
}

function ConsentFields({
  draft,
  column,
  consent,
}: Omit<DestinationProps, "planned"> & { consent: NonNullable<ColumnPlan["consent"]> }) {
  const header = columnName(draft.survey, column);
  const scopes = new Map(draft.choices.scopes.map(({ id, name }) => [id, name]));
  if (consent.scope && !scopes.has(consent.scope)) scopes.set(consent.scope, consent.scope);
  return (
    <>
      <Input
        aria-label={`Consent for ${header}`}
        placeholder="newsletter"
        className="h-7 w-36"
        maxLength={255}
        value={consent.typeIdentifier}
        onChange={({ target }) =>
          changeColumn(draft, column, { consent: { ...consent, typeIdentifier: target.value } })
        }
      />
      {scopes.size > 0 && (
        <Select
          variant="soft"
          aria-label={`Scope of the consent for ${header}`}
          value={consent.scope ?? ""}
          options={[
            { value: "", label: "without a scope" },
            ...[...scopes].map(([value, name]) => ({ value, label: `for ${name}` })),
          ]}
          onChange={(scope) => changeColumn(draft, column, { consent: { ...consent, scope: scope || undefined } })}
        />
      )}
    </>
  );
}

/** Where a column goes: a known property, a new one, a consent, or nowhere. */
export function Destination({ draft, column, planned: { property, consent } }: DestinationProps) {
  const { survey, plan, choices } = draft;
  const header = columnName(survey, column);
  const isProfiles = plan.kind === "profiles";
  const known = isProfiles ? propertyOptions(choices) : [];
  // Keeps the field in place while a typed name passes through that of a known property.
  const [isTyping, setTyping] = useState(false);
  const [ownPath] = useState(
    property && !known.some(({ value }) => value === property) ? property : propertyPath(header),
  );

  const options = [
    { value: "none", label: roleOf(plan, column) },
    { value: "new", label: isProfiles ? "New property" : "Property" },
    ...(isProfiles ? [{ value: "consent", label: "Consent" }] : []),
    ...known,
  ];
  const asProperty = !isTyping && known.some(({ value }) => value === property) ? property : "new";
  const asOther = consent ? "consent" : "none";
  const value = (property && asProperty) ?? asOther;

  function choose(chosen: string) {
    const paths: Record<string, string | null> = { none: null, consent: null, new: ownPath };
    changeColumn(draft, column, {
      property: chosen in paths ? paths[chosen] : chosen,
      consent: chosen === "consent" ? (consent ?? { typeIdentifier: "newsletter" }) : undefined,
    });
    setTyping(chosen === "new");
  }

  const label = options.find((option) => option.value === value)?.label;
  const trigger = (
    <Button variant="soft" size="sm" aria-label={`Import ${header} as: ${label}`}>
      {label}
    </Button>
  );
  return (
    <>
      <div className="flex items-center gap-1.5">
        <Combobox label="Find a property" value={value} options={options} onSelect={choose} trigger={trigger} />
        {consent && <ConsentFields draft={draft} column={column} consent={consent} />}
        {property !== null && value === "new" && (
          <Input
            aria-label={`Property name for ${header}`}
            className="h-7 w-44"
            maxLength={200}
            value={propertyKey(property)}
            onChange={({ target }) => {
              setTyping(true);
              changeColumn(draft, column, { property: propertyPath(target.value) });
            }}
          />
        )}
      </div>
      <Problem message={draft.problemAt("columns", column)} />
    </>
  );
}
