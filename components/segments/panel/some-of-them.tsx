import { Badge } from "@/components/ui/badge";
import { PanelSection } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { type LivePreview, useDraftPeople } from "../queries";
import type { Checked } from "./check-person";
import { People } from "./people";

export function SomeOfThem({ preview, onCheck }: { preview: LivePreview; onCheck(checked: Checked): void }) {
  const { draft, isStale } = preview;
  // It waits for the count, since looking for people who do not exist reads the whole store.
  const query = useDraftPeople({ ...draft, which: "matches", offset: 0, limit: 6 }, !isStale);
  return (
    <PanelSection title="Some of them">
      <Loaded query={query}>
        {({ people }) => (
          <People
            people={people}
            badge={({ isMember }) => draft.segmentId && !isMember && <Badge tone="accent">joins</Badge>}
            onPick={(person) => onCheck({ person })}
          />
        )}
      </Loaded>
    </PanelSection>
  );
}
