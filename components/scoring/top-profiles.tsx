import { Gauge } from "lucide-react";
import { api, byId, unwrap } from "@/components/api/client";
import { useLiveFigures } from "@/components/api/use-live-figures";
import { placeOf } from "@/components/profiles/identity";
import { PersonLink } from "@/components/profiles/person-link";
import { Card } from "@/components/ui/card";
import { formatNumber } from "@/components/ui/format";
import { EmptyState, Loaded } from "@/components/ui/states";
import { type Column, OffsetPager, Table } from "@/components/ui/table";
import { useUrlState } from "@/components/ui/use-url-state";
import type { ScoredPerson } from "@/lib/db/reports/scores";
import type { Scoring } from "@/lib/model/definitions";

const PAGE_SIZE = 50;

const COLUMNS: Column<ScoredPerson>[] = [
  { id: "person", header: "Person", cell: (person) => <PersonLink person={person} /> },
  { id: "place", header: "Place", className: "text-muted", cell: placeOf },
  { id: "score", header: "Score", align: "right", className: "font-medium", cell: ({ score }) => formatNumber(score) },
];

export function TopProfiles({ plan: { itemId: id, metadata } }: { plan: Scoring }) {
  const [inUrl, setOffset] = useUrlState("offset", "0");
  const offset = Number(inUrl) || 0;
  const query = { offset: String(offset), limit: String(PAGE_SIZE) };
  const ranking = useLiveFigures(["scoring", id, "people", query], (options) =>
    unwrap(api.scoring[":id"].people.$get({ ...byId(id), query }, options)),
  );
  const nobody = (
    <EmptyState icon={Gauge} title="Nobody has points">
      {metadata.enabled
        ? "People appear here as soon as they meet a saved element."
        : "A plan that is switched off gives none."}
    </EmptyState>
  );
  return (
    <Card flush>
      <Loaded query={ranking}>
        {({ people, total }) => (
          <>
            <Table
              label="Top profiles"
              columns={COLUMNS}
              rows={people}
              rowKey={({ itemId }) => itemId}
              empty={nobody}
            />
            <OffsetPager offset={offset} limit={PAGE_SIZE} total={total} onChange={(next) => setOffset(String(next))} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
