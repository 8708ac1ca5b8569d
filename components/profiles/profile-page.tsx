"use client";

import { Copy, GitMerge, ShieldCheck, VenetianMask } from "lucide-react";
import { useState } from "react";
import { hasStatus } from "@/components/api/client";
import { EventTrace } from "@/components/events/event-trace";
import { NewPersonaDialog } from "@/components/personas/new-persona-dialog";
import { MissingPage } from "@/components/shell/lost-pages";
import { Avatar } from "@/components/ui/avatar";
import { Button } from "@/components/ui/button";
import { useDates } from "@/components/ui/dates";
import { JsonViewer } from "@/components/ui/json-editor";
import { MenuItem, MoreMenu } from "@/components/ui/menu";
import { Page } from "@/components/ui/page";
import { Loaded, Skeleton } from "@/components/ui/states";
import { useTab } from "@/components/ui/tabs";
import { toast } from "@/components/ui/toast";
import { usePathId } from "@/components/ui/use-url-state";
import { capitalize } from "@/lib/conditions/vocabulary";
import { audienceOf } from "./changes/change-people";
import { ListDialog } from "./changes/list-dialog";
import { displayName, emailOf, knownName, placeOf } from "./identity";
import { IdentityTab } from "./merging/identity-tab";
import { MergeDialog } from "./merging/merge-dialog";
import { OverviewTab } from "./overview-tab";
import { ProfilePanel } from "./panel/profile-panel";
import { PrivacyTab } from "./privacy/privacy-tab";
import { PropertiesTab } from "./properties-tab";
import { type PersonDetail, usePerson } from "./queries";
import { seenBetween } from "./seen";
import { SessionsTab } from "./sessions-tab";

const JsonTab = ({ person }: { person: PersonDetail }) => (
  <JsonViewer label="The profile as JSON" value={person.profile} />
);

const CONTENTS = {
  overview: OverviewTab,
  properties: PropertiesTab,
  sessions: SessionsTab,
  identity: IdentityTab,
  privacy: PrivacyTab,
  json: JsonTab,
};

function Actions({ profile, onPrivacy }: { profile: PersonDetail["profile"]; onPrivacy(): void }) {
  const [dialog, setDialog] = useState<"list" | "merge" | "persona">();
  const close = () => setDialog(undefined);
  const copyId = () => navigator.clipboard.writeText(profile.itemId).then(() => toast.success("Copied the id"));
  return (
    <>
      <Button needs="profiles:write" onClick={() => setDialog("list")}>
        Add to list
      </Button>
      <MoreMenu outlined label="More actions">
        <MenuItem needs="profiles:write" icon={GitMerge} onSelect={() => setDialog("merge")}>
          Merge with another profile
        </MenuItem>
        <MenuItem needs="profiles:write" icon={VenetianMask} onSelect={() => setDialog("persona")}>
          Copy as a persona
        </MenuItem>
        {window.isSecureContext && (
          <MenuItem icon={Copy} onSelect={copyId}>
            Copy the id
          </MenuItem>
        )}
        <MenuItem needs="profiles:export" icon={ShieldCheck} onSelect={onPrivacy}>
          Download, anonymise or erase
        </MenuItem>
      </MoreMenu>
      {dialog === "list" && <ListDialog audience={audienceOf(profile)} kind="addToList" onClose={close} />}
      {dialog === "persona" && <NewPersonaDialog from={profile} onClose={close} />}
      {dialog === "merge" && <MergeDialog profile={profile} onClose={close} />}
    </>
  );
}

function Portrait({ person }: { person: PersonDetail }) {
  const { profile, figures } = person;
  const dates = useDates();
  const tabs = [
    { id: "overview", label: "Overview" },
    { id: "properties", label: "Properties" },
    { id: "sessions", label: "Sessions", count: figures.sessions },
    { id: "identity", label: "Identity" },
    { id: "privacy", label: "Privacy" },
    { id: "json", label: "JSON" },
  ] as const;
  const [tab, setTab] = useTab(tabs);
  const Content = CONTENTS[tab];
  const name = displayName(profile);
  const { last } = seenBetween(person);
  const when = last === undefined ? `added ${dates.relative(figures.addedAt)}` : `last seen ${dates.relative(last)}`;
  const facts = [emailOf(profile), placeOf(profile), when].filter((fact) => fact && fact !== name);
  return (
    <Page
      title={name}
      leading={<Avatar size="lg" name={knownName(profile)} />}
      subtitle={facts.length > 1 ? facts.join(" · ") : capitalize(when)}
      actions={<Actions profile={profile} onPrivacy={() => setTab("privacy")} />}
      tabs={tabs}
      panel={<ProfilePanel person={person} />}
    >
      <Content person={person} />
      <EventTrace />
    </Page>
  );
}

export function ProfilePage() {
  const query = usePerson(usePathId());
  if (hasStatus(query.error, 404))
    return <MissingPage what="person" back={{ label: "See all profiles", href: "/profiles" }} />;
  if (query.data) return <Portrait key={query.data.profile.itemId} person={query.data} />;
  return (
    <Page
      title={<span className="text-muted">Profile</span>}
      leading={<Skeleton className="my-0.5 size-10.5 rounded-full!" />}
    >
      <Loaded query={query}>{() => null}</Loaded>
    </Page>
  );
}
