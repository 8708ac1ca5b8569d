import { useMutation } from "@tanstack/react-query";
import { X } from "lucide-react";
import Link from "next/link";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { PropertyValue } from "@/components/properties/property-value";
import { useNames } from "@/components/properties/use-names";
import { IconButton } from "@/components/ui/button";
import { Facts } from "@/components/ui/card";
import { PanelSection } from "@/components/ui/page";
import { valueAt } from "@/lib/conditions/path";
import { stepsOf } from "@/lib/conditions/vocabulary";
import { listOf } from "@/lib/model/json";
import { audienceOf, changePeople } from "../changes/change-people";
import { ConsentBadge } from "../consents/consent-badge";
import { profileHref } from "../identity";
import type { PersonDetail } from "../queries";
import { tellingProperties } from "../telling-properties";
import { ScoresSection } from "./scores-section";
import { SegmentsSection } from "./segments-section";

type Props = Pick<PersonDetail, "profile">;

function ConsentsSection({ profile }: Props) {
  const names = useNames();
  const consents = Object.entries(profile.consents);
  if (consents.length === 0) return null;
  return (
    <PanelSection title="Consents">
      {consents.map(([key, consent]) => (
        <div key={key} title={consent.scope ?? undefined} className="flex items-center justify-between gap-2">
          <span className="truncate">{names.consent(consent.typeIdentifier)}</span>
          <ConsentBadge consent={consent} />
        </div>
      ))}
    </PanelSection>
  );
}

function ListsSection({ profile }: Props) {
  const names = useNames();
  const remove = useMutation({
    mutationFn: (listId: string) => changePeople(audienceOf(profile), { kind: "removeFromList", listId }),
  });
  const lists = listOf(profile.systemProperties.lists).map((id) => ({
    id: String(id),
    name: names.definition("userList", String(id)),
  }));
  if (lists.length === 0) return null;
  return (
    <PanelSection title="Lists">
      {lists.map(({ id, name }) => (
        <div key={id} className="flex h-5 items-center justify-between gap-2">
          <Link href={`/lists/${encodeURIComponent(id)}`} className="truncate hover:text-accent">
            {name}
          </Link>
          <IconButton
            needs="profiles:write"
            icon={X}
            label={`Remove from ${name}`}
            className="-mr-1.5"
            onClick={() => remove.mutate(id)}
          />
        </div>
      ))}
    </PanelSection>
  );
}

const FACTS_SHOWN = 8;

function AboutSection({ profile }: Props) {
  const known = tellingProperties(useVocabulary())
    .map(({ name, path }) => ({ name, value: valueAt(profile, stepsOf(path)) }))
    .filter(({ value }) => listOf(value).some((entry) => entry !== ""));
  if (known.length === 0) return null;
  return (
    <PanelSection title="About">
      <Facts
        facts={known.slice(0, FACTS_SHOWN).map(({ name, value }) => [name, <PropertyValue key={name} value={value} />])}
      />
      {known.length > FACTS_SHOWN && (
        <Link href={`${profileHref(profile.itemId)}?tab=properties`} className="link w-fit text-xs">
          See {known.length - FACTS_SHOWN} more
        </Link>
      )}
    </PanelSection>
  );
}

export function ProfilePanel({ person }: { person: PersonDetail }) {
  return (
    <>
      <SegmentsSection person={person} />
      <ScoresSection profile={person.profile} />
      <ConsentsSection profile={person.profile} />
      <ListsSection profile={person.profile} />
      <AboutSection profile={person.profile} />
    </>
  );
}
