"use client";

import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import type { Definition } from "@/lib/model/definitions";
import { DifferenceList, useDifference } from "./difference";
import { KINDS } from "./kinds";

interface ConflictDialogProps {
  mine: Definition;
  theirs: Definition;
  keepMine(): void;
  takeTheirs(): void;
  dismiss(): void;
}

export function ConflictDialog({ mine, theirs, keepMine, takeTheirs, dismiss }: ConflictDialogProps) {
  const lines = useDifference(theirs, mine);
  const footer = (
    <>
      <Button onClick={dismiss}>Keep editing</Button>
      <Button onClick={takeTheirs}>Take theirs</Button>
      <Button variant="primary" onClick={keepMine}>
        Save mine over theirs
      </Button>
    </>
  );
  return (
    <Dialog
      size="xl"
      title={`Someone else saved this ${KINDS[mine.itemType].one} meanwhile`}
      description="Your changes are not saved yet. If you save yours, theirs stays in the history."
      onClose={dismiss}
      footer={footer}
    >
      <div className="grid gap-3.5 md:grid-cols-2">
        <Card title="Theirs">
          <DifferenceList lines={lines.filter(({ change }) => change !== "added")} />
        </Card>
        <Card title="Yours">
          <DifferenceList lines={lines.filter(({ change }) => change !== "removed")} />
        </Card>
      </div>
    </Dialog>
  );
}
