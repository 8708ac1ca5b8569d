import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { byId, unwrap } from "@/components/api/client";
import { valueText } from "@/components/properties/property-value";
import { type Names, useNames } from "@/components/properties/use-names";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { type Dates, useDates } from "@/components/ui/dates";
import { ConfirmDialog, Dialog } from "@/components/ui/dialog";
import { plural } from "@/components/ui/format";
import { Loaded } from "@/components/ui/states";
import { type Column, NoValue, Table } from "@/components/ui/table";
import { toast } from "@/components/ui/toast";
import { formatPath } from "@/lib/conditions/path";
import { humanize } from "@/lib/conditions/vocabulary";
import { listOf, own } from "@/lib/model/json";
import { displayName, type Person } from "../identity";
import { PersonPicker } from "../person-picker";
import { type PersonDetail, profileApi } from "../queries";

type Profile = PersonDetail["profile"];

interface Aspect {
  key: string;
  name: string;
  of(profile: Profile): string;
}

/** Everything that any of the profiles has, each with a way to put it in words. */
function aspectsOf(profiles: Profile[], names: Names, dates: Dates): Aspect[] {
  const keysIn = (field: "properties" | "consents" | "scores") => [
    ...new Set(profiles.flatMap((profile) => Object.keys(profile[field]))),
  ];
  const named = (kind: "segment" | "userList", ids: unknown) =>
    listOf(ids)
      .map((id) => names.definition(kind, String(id)))
      .join(", ");
  return [
    ...keysIn("properties").map(
      (key): Aspect => ({
        key: `property ${key}`,
        name: names.property(formatPath(["properties", key])),
        of: ({ properties }) => valueText(own(properties, key), dates),
      }),
    ),
    ...keysIn("consents").map(
      (key): Aspect => ({
        key: `consent ${key}`,
        name: `${names.consent(key.split("/").at(-1) ?? key)} consent`,
        of: ({ consents }) => humanize(consents[key]?.status.toLowerCase() ?? ""),
      }),
    ),
    ...keysIn("scores").map(
      (key): Aspect => ({
        key: `score ${key}`,
        name: names.definition("scoring", key),
        of: ({ scores }) => valueText(scores[key], dates),
      }),
    ),
    { key: "segments", name: "Segments", of: ({ segments }) => named("segment", segments) },
    { key: "lists", name: "Lists", of: ({ systemProperties }) => named("userList", systemProperties.lists) },
  ];
}

function Comparison({
  profile,
  other: { profile: other, figures },
  merged,
}: {
  profile: Profile;
  other: PersonDetail;
  merged: Profile;
}) {
  const aspects = aspectsOf([profile, other, merged], useNames(), useDates());
  const differing = aspects.filter(({ of }) => of(profile) !== of(other) || of(profile) !== of(merged));
  const className = "wrap-anywhere w-[27%] min-w-28";
  const columns: Column<Aspect>[] = [
    { id: "name", header: "What differs", className: "text-muted", cell: ({ name }) => name },
    { id: "this", header: "This profile", className, cell: ({ of }) => of(profile) || <NoValue /> },
    { id: "other", header: "The other", className, cell: ({ of }) => of(other) || <NoValue /> },
    {
      id: "merged",
      header: "After the merge",
      className: `${className} bg-accent-soft`,
      cell: ({ of }) =>
        of(merged) ? (
          <span className={of(merged) === of(profile) ? "" : "font-semibold text-accent"}>{of(merged)}</span>
        ) : (
          <NoValue />
        ),
    },
  ];
  return (
    <>
      <Card flush>
        <Table
          label="Preview of the merge"
          columns={columns}
          rows={differing}
          rowKey={({ key }) => key}
          empty={<p className="p-3.5 text-muted">The two profiles are alike.</p>}
        />
      </Card>
      <p className="text-muted">
        {plural(figures.sessions, "session")} and {plural(figures.events, "event")} move here, and the other’s id will
        lead to this profile. You can undo this later.
      </p>
    </>
  );
}

function ConfirmMerge({
  profile,
  other,
  onBack,
  onClose,
}: {
  profile: Profile;
  other: Person;
  onBack(): void;
  onClose(): void;
}) {
  const pair = { otherId: other.itemId };
  const preview = useQuery({
    queryKey: ["merge-preview", profile.itemId, pair],
    queryFn: () =>
      Promise.all([
        unwrap(profileApi.$get(byId(other.itemId))),
        unwrap(profileApi["merge-preview"].$get({ ...byId(profile.itemId), query: pair })),
      ]),
    // Asked again after the merge, it would only be refused.
    staleTime: "static",
    gcTime: 0,
  });

  async function merge() {
    await unwrap(profileApi.merges.$post({ ...byId(profile.itemId), json: pair }));
    toast.success("Merged the two profiles");
  }

  return (
    <ConfirmDialog
      size="lg"
      title={`Merge ${displayName(other)} into ${displayName(profile)}?`}
      confirmLabel="Merge"
      disabled={!preview.data}
      onConfirm={merge}
      onClose={onClose}
    >
      <Loaded query={preview}>
        {([detail, merged]) => <Comparison profile={profile} other={detail} merged={merged} />}
      </Loaded>
      <Button size="sm" variant="link" className="-ml-2 self-start" onClick={onBack}>
        Choose someone else
      </Button>
    </ConfirmDialog>
  );
}

export function MergeDialog({ profile, onClose }: { profile: Profile; onClose(): void }) {
  const [other, setOther] = useState<Person>();
  if (other)
    return <ConfirmMerge profile={profile} other={other} onBack={() => setOther(undefined)} onClose={onClose} />;
  return (
    <Dialog
      title="Merge with another profile"
      description="Choose the duplicate. You see the result before anything changes."
      onClose={onClose}
    >
      <PersonPicker except={[profile.itemId]} onPick={setOther} />
    </Dialog>
  );
}
