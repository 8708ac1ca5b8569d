import type { InferResponseType } from "hono/client";
import Link from "next/link";
import { Fragment } from "react";
import type { api } from "@/components/api/client";
import { definitionHref } from "@/components/definitions/kinds";
import { displayName, profileHref } from "@/components/profiles/identity";
import { Badge } from "@/components/ui/badge";
import { formatNumber } from "@/components/ui/format";
import { isDefinitionKind } from "@/lib/model/definitions";
import { SYSTEM_SCOPE } from "@/lib/model/item";

export type Entry = InferResponseType<typeof api.audit.$get>["entries"][number];

function hrefOf({ kind, id, isDeleted }: NonNullable<Entry["subject"]>): string | undefined {
  if (id === null || isDeleted) return undefined;
  if (kind === "import") return `/imports/${encodeURIComponent(id)}`;
  if (kind === "scope" && id === SYSTEM_SCOPE) return "/settings";
  return isDefinitionKind(kind) ? definitionHref({ kind, id }) : undefined;
}

function Subject({ subject }: { subject: NonNullable<Entry["subject"]> }) {
  const href = hrefOf(subject);
  if (!href) return <span className="font-medium">{subject.name}</span>;
  return (
    <Link href={href} prefetch={false} className="link">
      {subject.name ?? "(open it)"}
    </Link>
  );
}

export function EntrySentence({ entry: { action, subject, people, detail, times } }: { entry: Entry }) {
  return (
    <>
      {action} {subject && <Subject subject={subject} />}
      {people.map((person, index) => (
        <Fragment key={index}>
          {index === 0 ? "· " : ", "}
          <Link href={profileHref(person.itemId)} prefetch={false} className="link">
            {displayName(person)}
          </Link>
        </Fragment>
      ))}
      {detail && <span className="ml-2 text-muted">{detail}</span>}
      {times > 1 && <Badge className="ml-2">{formatNumber(times)} times that hour</Badge>}
    </>
  );
}
