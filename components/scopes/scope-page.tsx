"use client";

import { Pencil } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { DefinitionActions } from "@/components/definitions/actions";
import { useDefinition } from "@/components/definitions/queries";
import { EventStream } from "@/components/events/event-stream";
import { EventTrace } from "@/components/events/event-trace";
import { useEventType, Volume } from "@/components/events/volume";
import { MissingPage } from "@/components/shell/lost-pages";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { usePathId } from "@/components/ui/use-url-state";
import type { Scope } from "@/lib/model/definitions";
import { AllowedOrigins } from "./allowed-origins";
import { ScopeDialog } from "./scope-dialog";
import { useScopes } from "./scope-switcher";

const PARENT = { label: "Scopes", href: "/scopes" };

function EditButton({ id, declared }: { id: string; declared?: Scope }) {
  const [editing, setEditing] = useState(false);
  return (
    <>
      <Button
        needs="definitions:write"
        icon={Pencil}
        disabled={declared?.metadata.readOnly}
        onClick={() => setEditing(true)}
      >
        Name and details
      </Button>
      {editing && <ScopeDialog id={id} declared={declared} onClose={() => setEditing(false)} />}
    </>
  );
}

function DeclaredActions({ id }: { id: string }) {
  const router = useRouter();
  const declared = useDefinition("scope", id).data?.definition;
  if (!declared) return null;
  return (
    <>
      <EditButton id={id} declared={declared} />
      <DefinitionActions outlined definition={declared} onDeleted={() => router.replace(PARENT.href)} />
    </>
  );
}

export function ScopePage() {
  const id = usePathId();
  const query = useScopes();
  const [eventType] = useEventType();
  const scope = query.data?.find((candidate) => candidate.id === id);
  if (query.data && !scope && !query.isFetching)
    return <MissingPage what="scope" back={{ ...PARENT, label: "See all scopes" }} />;
  return (
    <Page
      parent={PARENT}
      title={scope?.name ?? id}
      subtitle={scope?.description}
      badge={scope?.isDeclared === false && <Badge>Discovered</Badge>}
      actions={scope && (scope.isDeclared ? <DeclaredActions id={id} /> : <EditButton id={id} />)}
    >
      <Loaded query={query}>
        {() => (
          <>
            <Volume filter={{ scope: id }} />
            <AllowedOrigins scopeId={id} />
            <EventStream filter={{ scope: id, eventType }} />
            <EventTrace />
          </>
        )}
      </Loaded>
    </Page>
  );
}
