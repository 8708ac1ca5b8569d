import { DifferenceList, useDifference } from "@/components/definitions/difference";
import { KINDS } from "@/components/definitions/kinds";
import { Badge } from "@/components/ui/badge";
import { capitalize } from "@/lib/conditions/vocabulary";
import type { BundleChange } from "@/lib/services/imports/bundle";
import { Problem } from "./sentence";

function Change({ kind, name, before, after, problem }: BundleChange) {
  const lines = useDifference(before, after);
  return (
    <li className="flex flex-col gap-2 border-b px-3.5 py-3 last:border-b-0">
      <p className="flex items-center gap-2">
        <span className="truncate font-medium">{name}</span>
        <span className="shrink-0 grow text-muted text-xs">{capitalize(KINDS[kind].one)}</span>
        {before ? <Badge tone="warning">Changed</Badge> : <Badge tone="green">New</Badge>}
      </p>
      <DifferenceList lines={lines} />
      <Problem message={problem} />
    </li>
  );
}

export const BundleChanges = ({ changes }: { changes: BundleChange[] }) => (
  <ul aria-label="Changes">
    {changes.map((change) => (
      <Change key={`${change.kind} ${change.id}`} {...change} />
    ))}
  </ul>
);
