import { useQueryClient } from "@tanstack/react-query";
import Link from "next/link";
import { useEffect } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { Why } from "@/components/conditions/why";
import { useDefinition } from "@/components/definitions/queries";
import { useNames } from "@/components/properties/use-names";
import { Badge } from "@/components/ui/badge";
import { Combobox } from "@/components/ui/combobox";
import { useDates } from "@/components/ui/dates";
import { PanelSection } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/use-url-state";
import type { PersonDetail } from "../queries";
import { Disclosure } from "./disclosure";

function SegmentReasons({ segmentId, profileId }: { segmentId: string; profileId: string }) {
  return (
    <Loaded query={useDefinition("segment", segmentId)}>
      {({ definition: { condition, metadata } }) => (
        <>
          {!metadata.enabled && <p className="text-muted text-xs">This segment is off, so nobody is in it.</p>}
          {condition && <Why condition={condition} profileId={profileId} />}
          <Link href={`/segments/${encodeURIComponent(segmentId)}`} className="link w-fit text-xs">
            Open the segment
          </Link>
        </>
      )}
    </Loaded>
  );
}

export function SegmentsSection({ person: { profile, memberships } }: { person: PersonDetail }) {
  const names = useNames();
  const dates = useDates();
  const client = useQueryClient();
  const [asked, setAsked] = useUrlState("why");
  const others = (useVocabulary().definitions.segment ?? []).filter(({ id }) => !profile.segments.includes(id));
  const missed = others.find(({ id }) => id === asked);

  // The reasons on show must follow each change to the person.
  useEffect(() => void client.invalidateQueries({ queryKey: ["explanation"] }), [client, profile.version]);

  return (
    <PanelSection title="Segments">
      {memberships.length === 0 && <p className="text-muted">In no segment</p>}
      {memberships.map(({ segmentId, since }) => (
        <Disclosure
          key={segmentId}
          label={names.definition("segment", segmentId)}
          startsOpen={segmentId === asked}
          aside={
            <span className="shrink-0 text-muted text-xs">
              since {dates.day(since).replace(/^[TY]/, (letter) => letter.toLowerCase())}
            </span>
          }
        >
          <SegmentReasons segmentId={segmentId} profileId={profile.itemId} />
        </Disclosure>
      ))}
      {missed && (
        <Disclosure key={missed.id} startsOpen label={missed.name} aside={<Badge tone="warning">Not in it</Badge>}>
          <SegmentReasons segmentId={missed.id} profileId={profile.itemId} />
        </Disclosure>
      )}
      {others.length > 0 && (
        <Combobox
          label="Find a segment"
          options={others.map(({ id, name }) => ({ value: id, label: name }))}
          onSelect={setAsked}
          trigger={
            <button type="button" className="link w-fit text-xs">
              Why not in {memberships.length > 0 ? "another" : "a"} segment?
            </button>
          }
        />
      )}
    </PanelSection>
  );
}
