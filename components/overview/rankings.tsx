import type { InferResponseType } from "hono/client";
import { Plus } from "lucide-react";
import Link from "next/link";
import type { api } from "@/components/api/client";
import { definitionHref } from "@/components/definitions/kinds";
import { useNames } from "@/components/properties/use-names";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { BarList } from "@/components/ui/chart";

type Overview = InferResponseType<typeof api.overview.$get>;

interface RankingProps {
  title: string;
  /** What the figures count. */
  unit: string;
  rows: { name: string; count: number; href?: string }[];
  max?: number;
}

function Ranking({ title, unit, rows, max }: RankingProps) {
  if (rows.length === 0) return null;
  const items = rows.map(({ name, count, href }) => ({
    name,
    value: count,
    label: href && (
      <Link href={href} prefetch={false} className="-outline-offset-2 hover:text-accent">
        {name}
      </Link>
    ),
  }));
  return (
    <Card title={title} actions={<span className="text-muted text-xs">{unit}</span>}>
      <BarList items={items} max={max} />
    </Card>
  );
}

export function Rankings({ overview: { people, segments, eventTypes, goals, campaigns } }: { overview: Overview }) {
  const names = useNames();
  const linked = (kind: "segment" | "goal" | "campaign", rows: Overview["segments"]) =>
    rows.map((row) => ({ ...row, href: definitionHref({ kind, id: row.id }) }));
  const types = eventTypes.map(({ id, count }) => ({
    name: names.eventType(id),
    count,
    href: `/events?type=${encodeURIComponent(id)}`,
  }));
  return (
    <div className="grid gap-3.5 lg:grid-cols-2">
      {segments.length === 0 && (
        <Card title="Top segments">
          <p className="mb-3 text-muted">
            A segment gathers the people who match a description, and keeps itself up to date.
          </p>
          <ButtonLink needs="definitions:write" icon={Plus} href="/segments/new">
            Build a segment
          </ButtonLink>
        </Card>
      )}
      <Ranking title="Top segments" unit="People" rows={linked("segment", segments)} max={people} />
      <Ranking title="What people do" unit="Events" rows={types} />
      <Ranking title="Goals" unit="Times reached" rows={linked("goal", goals)} />
      <Ranking title="Running campaigns" unit="Visits that entered" rows={linked("campaign", campaigns)} />
    </div>
  );
}
