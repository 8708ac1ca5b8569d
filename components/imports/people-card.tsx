import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Combobox } from "@/components/ui/combobox";
import { Select } from "@/components/ui/select";
import { Checkbox } from "@/components/ui/toggles";
import type { Draft } from "./draft";
import { ListSentence } from "./list-sentence";
import { propertyLabel, propertyOptions } from "./property-names";
import { ColumnSelect, Sentence } from "./sentence";

const EMAIL = "properties.email";

function MatchSentence({ draft }: { draft: Draft }) {
  const { survey, plan, choices, change } = draft;
  const { match, idColumn, kind } = plan;
  const matchBy = (column: number | null) =>
    change({ match: column === null ? null : { column, property: plan.columns[column]?.property ?? EMAIL } });
  const isEveryRowNew = !match && idColumn === null && kind === "profiles";
  return (
    <Sentence error={draft.problemAt("match")} hint={isEveryRowNew && "so each row is a new person"}>
      {idColumn === null ? "Recognise people by" : "If the id is new, recognise people by"}
      <ColumnSelect
        label="Column to recognise people by"
        none="nothing"
        survey={survey}
        value={match?.column ?? null}
        onChange={matchBy}
      />
      {match && (
        <>
          compared with their
          <Combobox
            label="Find a property"
            value={match.property}
            options={propertyOptions(choices)}
            onSelect={(property) => change({ match: { ...match, property } })}
            trigger={
              <Button variant="soft" size="sm">
                {propertyLabel(choices, match.property)}
              </Button>
            }
          />
        </>
      )}
    </Sentence>
  );
}

const OVERWRITING = [
  { value: "overwrite", label: "overwrite their values" },
  { value: "fill", label: "only fill the gaps" },
];

/** Who each row is about, and what becomes of them. */
export function PeopleCard({ draft }: { draft: Draft }) {
  const { survey, plan, change } = draft;
  return (
    <Card flush title="People">
      <Sentence error={draft.problemAt("idColumn")}>
        Each person's id is in
        <ColumnSelect
          label="Column with the id"
          none="no column"
          survey={survey}
          value={plan.idColumn}
          onChange={(idColumn) => change({ idColumn })}
        />
      </Sentence>
      <MatchSentence draft={draft} />
      {plan.kind === "profiles" && (plan.idColumn !== null || plan.match) && (
        <Sentence hint="An empty cell never erases a value">
          For people already here,
          <Select
            variant="soft"
            aria-label="For people already here"
            value={plan.overwrite ? "overwrite" : "fill"}
            options={OVERWRITING}
            onChange={(choice) => change({ overwrite: choice === "overwrite" })}
          />
        </Sentence>
      )}
      <ListSentence draft={draft} />
      <Sentence hint={plan.raiseEvents && "Rules that send mail could reach everyone in the file"}>
        <Checkbox
          label="Run the rules for people who join or leave a segment"
          checked={plan.raiseEvents}
          onChange={(raiseEvents) => change({ raiseEvents })}
        />
      </Sentence>
    </Card>
  );
}
