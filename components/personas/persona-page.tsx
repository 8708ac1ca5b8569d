"use client";

import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { dequal } from "dequal";
import { Redo2, Trash2, Undo2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { api, byId, hasStatus, unwrap } from "@/components/api/client";
import { LeaveGuard } from "@/components/definitions/leave-guard";
import { useUndoable } from "@/components/definitions/use-undoable";
import { MissingPage } from "@/components/shell/lost-pages";
import { Badge } from "@/components/ui/badge";
import { Button, IconButton } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { MenuItem, MoreMenu } from "@/components/ui/menu";
import { Page } from "@/components/ui/page";
import { Loaded, Notice } from "@/components/ui/states";
import { toast } from "@/components/ui/toast";
import { usePathId } from "@/components/ui/use-url-state";
import type { Properties } from "@/lib/model/json";
import type { PersonaWithSessions } from "@/lib/model/persona";
import type { Play } from "@/lib/services/personas/play";
import { descriptionOf, personaName } from "./identity";
import { PersonaDetails } from "./persona-details";
import { PlayCard } from "./play-card";
import { OnYourSite, Standing } from "./standing-panel";

const PARENT = { label: "Personas", href: "/personas" };
const route = api.personas[":id"];

function usePersonaDraft(stored: PersonaWithSessions) {
  const [base, setBase] = useState(stored);
  const { value: draft, change, amend, undo, redo } = useUndoable(() => stored);
  const isDirty = !dequal(draft, base);

  function adopt(saved: PersonaWithSessions) {
    setBase(saved);
    amend(() => saved);
  }
  if (!isDirty && (stored.persona.version ?? 0) > (base.persona.version ?? 0)) adopt(stored);

  const save = useMutation({
    mutationFn: (version: number | null | undefined) =>
      unwrap(route.$put({ ...byId(base.persona.itemId), json: { ...draft, persona: { ...draft.persona, version } } })),
    onSuccess(saved) {
      adopt(saved);
      toast.success(`Saved “${personaName(saved.persona)}”`);
    },
    meta: { showsError: true },
  });
  const edit = (fields: Partial<PersonaWithSessions>) => change((present) => ({ ...present, ...fields }));
  return { base, draft, isDirty, edit, undo, redo, save, adopt };
}

function DeletePersona({ persona }: Pick<PersonaWithSessions, "persona">) {
  const router = useRouter();
  const [isAsking, setAsking] = useState(false);
  async function remove() {
    await unwrap(route.$delete(byId(persona.itemId)));
    router.replace(PARENT.href);
  }
  return (
    <>
      <MoreMenu outlined needs="profiles:write" label="More actions">
        <MenuItem danger icon={Trash2} onSelect={() => setAsking(true)}>
          Delete
        </MenuItem>
      </MoreMenu>
      {isAsking && (
        <ConfirmDialog
          danger
          title={`Delete “${personaName(persona)}”?`}
          description="No profile is affected. This cannot be undone."
          confirmLabel="Delete"
          onConfirm={remove}
          onClose={() => setAsking(false)}
        />
      )}
    </>
  );
}

function PersonaEditor({
  stored,
  reload,
}: {
  stored: PersonaWithSessions;
  reload(): Promise<PersonaWithSessions | undefined>;
}) {
  const { base, draft, isDirty, edit, undo, redo, save, adopt } = usePersonaDraft(stored);
  const [events, setEvents] = useState<Properties[]>([]);
  const json = { ...draft, events };
  const play = useQuery<Play>({
    queryKey: ["personas", "play", json],
    queryFn: ({ signal }) => unwrap(api.personas.play.$post({ json }, { init: { signal } })),
    placeholderData: keepPreviousData,
  });

  async function takeTheirs() {
    adopt((await reload()) ?? stored);
    save.reset();
  }

  const actions = (
    <>
      <span className="flex">
        <IconButton icon={Undo2} label="Undo" disabled={!undo} onClick={undo} />
        <IconButton icon={Redo2} label="Redo" disabled={!redo} onClick={redo} />
      </span>
      <DeletePersona persona={base.persona} />
      <Button
        needs="profiles:write"
        variant="primary"
        busy={save.isPending}
        disabled={!isDirty}
        onClick={() => save.mutate(base.persona.version)}
      >
        Save persona
      </Button>
    </>
  );
  const panel = (
    <>
      <Loaded query={play}>{(data) => <Standing play={data} />}</Loaded>
      <OnYourSite
        persona={draft.persona}
        computed={isDirty || play.isPlaceholderData ? undefined : play.data?.start}
        onChange={(persona) => edit({ persona })}
      />
    </>
  );
  return (
    <Page
      parent={PARENT}
      title={personaName(draft.persona)}
      subtitle={descriptionOf(draft.persona)}
      badge={isDirty && <Badge tone="warning">Unsaved changes</Badge>}
      actions={actions}
      panel={panel}
    >
      {save.error && (
        <Notice tone="danger">
          Nothing was saved. {save.error.message}
          {hasStatus(save.error, 409) && (
            <span className="mt-2 flex gap-2">
              <Button size="sm" onClick={takeTheirs}>
                Load theirs
              </Button>
              <Button size="sm" onClick={async () => save.mutate((await reload())?.persona.version)}>
                Save mine over it
              </Button>
            </span>
          )}
        </Notice>
      )}
      <PlayCard events={events} steps={play.data?.steps} onChange={setEvents} />
      <PersonaDetails part={draft} onChange={edit} />
      {isDirty && <LeaveGuard />}
    </Page>
  );
}

export function PersonaPage() {
  const id = usePathId();
  const query = useQuery<PersonaWithSessions>({
    queryKey: ["persona", id],
    queryFn: () => unwrap(route.$get(byId(id))),
    gcTime: 0,
  });
  if (query.data)
    return <PersonaEditor key={id} stored={query.data} reload={async () => (await query.refetch()).data} />;
  if (hasStatus(query.error, 404))
    return <MissingPage what="persona" back={{ ...PARENT, label: "Go to the personas" }} />;
  return (
    <Page title="Persona" parent={PARENT}>
      <Loaded query={query}>{() => null}</Loaded>
    </Page>
  );
}
