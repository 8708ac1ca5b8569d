"use client";

import { useQuery } from "@tanstack/react-query";
import { ExternalLink, X } from "lucide-react";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { ExplanationList } from "@/components/conditions/explanation";
import { useExplanation } from "@/components/conditions/why";
import { type Person, profileHref } from "@/components/profiles/identity";
import { PersonLabel } from "@/components/profiles/person-link";
import { Badge } from "@/components/ui/badge";
import { IconButton } from "@/components/ui/button";
import { PanelSection } from "@/components/ui/page";
import { SearchBox } from "@/components/ui/search-box";
import { Loaded } from "@/components/ui/states";
import { People } from "./people";

export interface Checked {
  person: Person;
  isPersona?: boolean;
}

function Verdict({ condition, checked: { person, isPersona } }: { condition: unknown; checked: Checked }) {
  const query = useExplanation(condition, isPersona ? { personaId: person.itemId } : { profileId: person.itemId });
  return (
    <Loaded query={query}>
      {({ explanation }) =>
        explanation ? (
          <>
            <Badge tone={explanation.holds ? "green" : "warning"} className="self-start">
              {explanation.holds ? "In this segment" : "Not in this segment"}
            </Badge>
            <ExplanationList explanation={explanation} />
          </>
        ) : (
          <p className="text-muted text-xs">Add a condition to check them against it.</p>
        )
      }
    </Loaded>
  );
}

function Finder({ onCheck }: { onCheck(checked: Checked): void }) {
  const [search, setSearch] = useState("");
  const query = useQuery({
    queryKey: ["segments", "candidates", search],
    queryFn: ({ signal }) => unwrap(api.segments.candidates.$get({ query: { search } }, { init: { signal } })),
    enabled: search.trim() !== "",
  });
  const [first] = query.data?.people ?? [];
  const pick = (person: NonNullable<typeof first>) => onCheck({ person, isPersona: person.isPersona });
  return (
    <form
      className="contents"
      onSubmit={(event) => {
        event.preventDefault();
        if (first) pick(first);
      }}
    >
      <SearchBox
        label="Check a person"
        placeholder="Name, email, id or persona"
        className="w-full"
        value={search}
        onChange={setSearch}
      />
      {query.isEnabled && (
        <Loaded query={query}>
          {({ people }) =>
            people.length > 0 ? (
              <People people={people} badge={({ isPersona }) => isPersona && <Badge>persona</Badge>} onPick={pick} />
            ) : (
              <p className="text-muted text-xs">Nobody found.</p>
            )
          }
        </Loaded>
      )}
    </form>
  );
}

interface CheckPersonProps {
  condition: unknown;
  checked?: Checked;
  onCheck(checked: Checked | undefined): void;
}

export function CheckPerson({ condition, checked, onCheck }: CheckPersonProps) {
  if (!checked) {
    return (
      <PanelSection title="Check a person">
        <Finder onCheck={onCheck} />
      </PanelSection>
    );
  }
  const { person, isPersona } = checked;
  return (
    <PanelSection title="Check a person">
      <div className="flex min-h-11 items-center rounded-lg border border-line-strong py-1 pr-1 pl-2">
        <span className="min-w-0 grow">
          <PersonLabel person={person} detail={isPersona ? "Persona" : undefined} />
        </span>
        {!isPersona && (
          <IconButton
            icon={ExternalLink}
            label="Open their profile in a new tab"
            onClick={() => window.open(profileHref(person.itemId))}
          />
        )}
        <IconButton
          autoFocus
          key={person.itemId}
          icon={X}
          label="Check someone else"
          onClick={() => onCheck(undefined)}
        />
      </div>
      <Verdict key={person.itemId} condition={condition} checked={checked} />
    </PanelSection>
  );
}
