"use client";

import { History as HistoryIcon, RotateCcw } from "lucide-react";
import { useState } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState, Loaded } from "@/components/ui/states";
import { OffsetPager } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import type { Definition, DefinitionKind, DefinitionOf } from "@/lib/model/definitions";
import type { Version } from "@/lib/services/library/read";
import { DifferenceList, useDifference } from "./difference";
import { useVersions } from "./queries";

const PAGE_SIZE = 20;

interface VersionCardProps {
  version: Version;
  previous?: Definition;
  isCurrent: boolean;
  onRestore?(): void;
}

function VersionCard({
  version: { version, definition, author, savedAt },
  previous,
  isCurrent,
  onRestore,
}: VersionCardProps) {
  const lines = useDifference(previous, definition);
  const note = (
    <>
      {isCurrent && <Badge tone="accent">Current</Badge>}
      <span className="text-muted text-xs">
        {author && `${author} · `}
        <Time value={savedAt} format="dateTime" />
      </span>
    </>
  );
  const restore = !isCurrent && onRestore && (
    <Button size="sm" icon={RotateCcw} onClick={onRestore}>
      Restore
    </Button>
  );
  return (
    <Card flush title={`Version ${version}`} note={note} actions={restore}>
      <div className="p-2">
        {lines.some(({ change }) => change) ? (
          <DifferenceList lines={lines} />
        ) : (
          <p className="px-2 text-label text-muted">It reads as the version before does.</p>
        )}
      </div>
    </Card>
  );
}

interface HistoryProps<Kind extends DefinitionKind> {
  kind: Kind;
  id: string;
  onRestore?(definition: DefinitionOf[Kind], version: number): void;
}

/** Every saved version, the newest first, each with what it changed. */
export function History<Kind extends DefinitionKind>({ kind, id, onRestore }: HistoryProps<Kind>) {
  const [offset, setOffset] = useState(0);
  return (
    <Loaded query={useVersions(kind, id)}>
      {({ versions }) => (
        <>
          {versions.length === 0 && <EmptyState icon={HistoryIcon} title="It has never been changed" />}
          {versions.slice(offset, offset + PAGE_SIZE).map((version, index) => (
            <VersionCard
              key={version.version}
              version={version}
              previous={versions[offset + index + 1]?.definition}
              isCurrent={offset + index === 0}
              onRestore={onRestore && (() => onRestore(version.definition, version.version))}
            />
          ))}
          <OffsetPager offset={offset} limit={PAGE_SIZE} total={versions.length} onChange={setOffset} />
        </>
      )}
    </Loaded>
  );
}
