import { Unlink } from "lucide-react";
import Link from "next/link";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/states";
import { capitalize } from "@/lib/conditions/vocabulary";
import type { Dependent, Detail } from "@/lib/services/library/read";
import { definitionHref, KINDS } from "./kinds";

export function DependentList({ dependents }: { dependents: Dependent[] }) {
  return (
    <ul className="divide-y">
      {dependents.map((dependent) => {
        const href = definitionHref(dependent);
        return (
          <li key={`${dependent.kind} ${dependent.id}`} className="flex min-h-10.5 items-center gap-3 px-3.5">
            <span className="w-24 shrink-0 text-muted text-xs">{capitalize(KINDS[dependent.kind].one)}</span>
            {href ? (
              <Link href={href} className="link truncate">
                {dependent.name}
              </Link>
            ) : (
              <span className="truncate font-medium">{dependent.name}</span>
            )}
          </li>
        );
      })}
    </ul>
  );
}

export function UsedBy({ detail: { definition, dependents } }: { detail: Detail }) {
  const { itemType: kind, itemId: id } = definition;
  const onTheMap = KINDS[kind].place && (
    <Link href={`/map?${new URLSearchParams({ focus: `${kind}:${id}` })}`} className="link text-xs">
      See it on the map
    </Link>
  );
  return (
    <Card flush title="Named by" actions={onTheMap}>
      {dependents.length > 0 ? (
        <DependentList dependents={dependents} />
      ) : (
        <EmptyState icon={Unlink} title={`Nothing uses this ${KINDS[definition.itemType].one}`}>
          Segments, scores, rules, goals and campaigns that refer to it appear here.
        </EmptyState>
      )}
    </Card>
  );
}
