"use client";

import { useState } from "react";
import { KINDS } from "@/components/definitions/kinds";
import type { Editor } from "@/components/definitions/use-editor";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { formatNumber } from "@/components/ui/format";
import { PanelSection } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { OffsetPager } from "@/components/ui/table";
import { Checkbox } from "@/components/ui/toggles";
import type { Draft } from "@/lib/services/segments/preview";
import { type LivePreview, useDraftPeople } from "../queries";
import type { Checked } from "./check-person";
import { People } from "./people";

const PAGE_SIZE = 10;
const LIST = new Intl.ListFormat("en-GB");

interface MoversProps {
  draft: Draft;
  which: "joins" | "leaves";
  total: number;
  onCheck(checked: Checked): void;
  onClose(): void;
}

function Movers({ draft, which, total, onCheck, onClose }: MoversProps) {
  const [offset, setOffset] = useState(0);
  const query = useDraftPeople({ ...draft, which, offset, limit: PAGE_SIZE });
  return (
    <Dialog
      title={which === "joins" ? "Who would join" : "Who would leave"}
      description="Pick someone to see why."
      onClose={onClose}
    >
      <Loaded query={query}>
        {({ people }) => (
          <People
            people={people}
            onPick={(person) => {
              onCheck({ person });
              onClose();
            }}
          />
        )}
      </Loaded>
      <OffsetPager offset={offset} limit={PAGE_SIZE} total={total} onChange={setOffset} />
    </Dialog>
  );
}

interface IfYouSaveProps {
  editor: Editor<"segment">;
  preview: LivePreview;
  onCheck(checked: Checked): void;
}

export function IfYouSave({ editor, preview, onCheck }: IfYouSaveProps) {
  const [shown, setShown] = useState<MoversProps["which"]>();
  const { counts, affected = [] } = preview.data ?? {};
  if (!counts) return null;
  if (!editor.draft.metadata.enabled) {
    return (
      <PanelSection title="If you save">
        <p className="text-muted text-xs">It is switched off, so it will have no members.</p>
      </PanelSection>
    );
  }

  const about = counts.estimated ? "≈ " : "";
  const movesAnyone = counts.joins + counts.leaves > 0;
  const others = affected.map(({ kind, name }) => `the ${KINDS[kind].one} “${name}”`);
  return (
    <PanelSection title="If you save">
      <div className="flex flex-wrap gap-2 tabular-nums">
        <Button disabled={counts.joins === 0} onClick={() => setShown("joins")}>
          <span className="text-green">
            {about}+{formatNumber(counts.joins)} join
          </span>
        </Button>
        {editor.detail && (
          <Button disabled={counts.leaves === 0} onClick={() => setShown("leaves")}>
            <span className="text-danger">
              {about}−{formatNumber(counts.leaves)} leave
            </span>
          </Button>
        )}
      </div>
      {movesAnyone && others.length > 0 && <p className="text-muted text-xs">Also changes {LIST.format(others)}.</p>}
      {movesAnyone && (
        <span className="text-ink-soft text-xs">
          <Checkbox
            label="Set off the rules for joining and leaving"
            checked={editor.raiseEvents}
            onChange={editor.setRaiseEvents}
          />
        </span>
      )}
      {shown && (
        <Movers
          draft={preview.draft}
          which={shown}
          total={counts[shown]}
          onCheck={onCheck}
          onClose={() => setShown(undefined)}
        />
      )}
    </PanelSection>
  );
}
