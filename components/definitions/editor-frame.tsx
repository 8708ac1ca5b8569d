"use client";

import { Braces, Redo2, Settings2, Undo2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { hasStatus } from "@/components/api/client";
import { MissingPage } from "@/components/shell/lost-pages";
import { Badge } from "@/components/ui/badge";
import { Button, IconButton } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { Loaded, Notice } from "@/components/ui/states";
import { type Tab, useTab } from "@/components/ui/tabs";
import { toast } from "@/components/ui/toast";
import { capitalize } from "@/lib/conditions/vocabulary";
import type { DefinitionKind } from "@/lib/model/definitions";
import type { Metadata } from "@/lib/model/item";
import type { Detail } from "@/lib/services/library/read";
import { DefinitionActions } from "./actions";
import { ConflictDialog } from "./conflict-dialog";
import { DetailsDialog } from "./details-dialog";
import { History } from "./history";
import { JsonPanel } from "./json-panel";
import { KINDS } from "./kinds";
import { LeaveGuard } from "./leave-guard";
import { useDefinition } from "./queries";
import { StatusNotices } from "./status";
import type { Editor } from "./use-editor";
import { UsedBy } from "./used-by";

const parentOf = (kind: DefinitionKind) => ({ label: capitalize(KINDS[kind].many), href: KINDS[kind].href ?? "/" });

/** The save button stays in view however far down a long definition is scrolled, so its answer must too. */
function reveal(element: HTMLElement | null) {
  element?.scrollIntoView({ block: "nearest" });
}

interface SavedProps<Kind extends DefinitionKind> {
  kind: Kind;
  id: string;
  children(detail: Detail<Kind>): ReactNode;
}

/** Loads a definition for its editor. */
export function Saved<Kind extends DefinitionKind>({ kind, id, children }: SavedProps<Kind>) {
  const query = useDefinition(kind, id);
  const { one, many } = KINDS[kind];
  // An open editor stays, whatever a later read says: it may hold unsaved work.
  if (query.data) return children(query.data);
  if (hasStatus(query.error, 404))
    return <MissingPage what={one} back={{ ...parentOf(kind), label: `Go to the ${many}` }} />;
  return (
    <Page title={capitalize(one)} parent={parentOf(kind)}>
      <Loaded query={query}>{children}</Loaded>
    </Page>
  );
}

function NameInput<Kind extends DefinitionKind>({ editor }: { editor: Editor<Kind> }) {
  const { kind, draft, readOnly } = editor;
  const name = draft.metadata.name ?? "";
  const placeholder = draft.itemId || `Untitled ${KINDS[kind].one}`;
  return (
    <span className="relative block">
      <span className="block overflow-hidden whitespace-pre pr-0.5 text-transparent">{name || placeholder}</span>
      <input
        aria-label="Name"
        autoComplete="off"
        readOnly={readOnly}
        placeholder={placeholder}
        value={name}
        className="absolute -inset-y-0.5 -left-1.5 w-[calc(100%+0.75rem)] truncate rounded-md pl-1.5 read-write:hover:bg-subtle"
        onChange={({ target }) => editor.changeMetadata({ name: target.value })}
      />
    </span>
  );
}

interface EditorFrameProps<Kind extends DefinitionKind> {
  editor: Editor<Kind>;
  /** The draft cannot be saved as it stands. The children say why. */
  isBlocked?: boolean;
  /** Offered when a new one is saved without a name. */
  suggestedName?: string;
  /** The kind's own tabs, which show once it is saved. */
  tabs?: (Tab & { content: ReactNode })[];
  /** Stand before the JSON and save buttons. */
  actions?: ReactNode;
  /** The name of the first tab. */
  tabLabel?: string;
  saveLabel?: string;
  /** Stands beside the definition. */
  panel?: ReactNode;
  /** No padding around the definition, for a canvas. */
  flush?: boolean;
  children: ReactNode;
}

/** What every editor has: name and details, undo, JSON, saving, the guards against losing work, uses and history. */
export function EditorFrame<Kind extends DefinitionKind>(props: EditorFrameProps<Kind>) {
  const { editor, isBlocked, suggestedName, panel, flush, children } = props;
  const { kind, detail, draft, isDirty, readOnly, conflict, failure } = editor;
  const { one } = KINDS[kind];
  const router = useRouter();
  const [showsJson, setShowsJson] = useState(false);
  const [isJsonBroken, setJsonBroken] = useState(false);
  const [dialog, setDialog] = useState<"details" | "naming">();

  function restore(old: typeof draft, version: number) {
    editor.replace(old);
    setTab("definition");
    toast(`Version ${version} is in the editor. Save it to make it current.`);
  }

  const savedTabs = detail
    ? [
        ...(props.tabs ?? []),
        { id: "used-by", label: "Used by", count: detail.dependents.length, content: <UsedBy detail={detail} /> },
        {
          id: "history",
          label: "History",
          content: <History kind={kind} id={draft.itemId} onRestore={readOnly ? undefined : restore} />,
        },
      ]
    : [];
  const tabs: [Tab, ...Tab[]] = [{ id: "definition", label: props.tabLabel ?? "Definition" }, ...savedTabs];
  const [tab, setTab] = useTab(tabs);
  const otherTab = savedTabs.find(({ id }) => id === tab);

  function saveNamed(metadata: Metadata) {
    const named = { ...draft, metadata };
    editor.replace(named);
    editor.save(named);
  }

  const actions = (
    <>
      {!readOnly && (
        <span className="flex">
          <IconButton icon={Undo2} label="Undo" disabled={!editor.undo} onClick={editor.undo} />
          <IconButton icon={Redo2} label="Redo" disabled={!editor.redo} onClick={editor.redo} />
        </span>
      )}
      {!readOnly && (
        <IconButton
          variant="secondary"
          size="md"
          icon={Settings2}
          label="Details"
          onClick={() => setDialog("details")}
        />
      )}
      {detail && (
        <DefinitionActions
          outlined
          definition={detail.definition}
          onDeleted={() => router.replace(parentOf(kind).href)}
        />
      )}
      {props.actions}
      <Button
        icon={Braces}
        aria-pressed={showsJson && !otherTab}
        onClick={() => {
          setShowsJson(!showsJson || otherTab !== undefined);
          setTab("definition");
        }}
      >
        JSON
      </Button>
      {!readOnly && (
        <Button
          variant="primary"
          busy={editor.isSaving}
          disabled={isBlocked || isJsonBroken || (detail && !isDirty)}
          onClick={() => (draft.itemId || draft.metadata.name?.trim() ? editor.save() : setDialog("naming"))}
        >
          {props.saveLabel ?? `Save ${one}`}
        </Button>
      )}
    </>
  );
  const badge = (
    <>
      {!draft.metadata.enabled && <Badge>Switched off</Badge>}
      {isDirty && <Badge tone="warning">Unsaved changes</Badge>}
    </>
  );
  const isFlush = flush && !otherTab && !showsJson;

  return (
    <Page
      title={<NameInput editor={editor} />}
      parent={parentOf(kind)}
      subtitle={draft.metadata.description}
      badge={badge}
      actions={actions}
      tabs={detail && tabs}
      panel={!otherTab && !showsJson && panel}
      flush={isFlush}
    >
      <div className={isFlush ? "flex flex-col gap-2 p-3 empty:hidden" : "flex flex-col gap-2 empty:hidden"}>
        {detail && <StatusNotices entry={detail} />}
        {failure && !conflict && (
          <div ref={reveal} className="scroll-mt-5">
            <Notice tone="danger">Nothing was saved. {editor.problemsAt()[0]?.message ?? failure.message}</Notice>
          </div>
        )}
      </div>
      {otherTab?.content ?? (
        <div className={showsJson ? "grid items-start gap-3.5 lg:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]" : "contents"}>
          <div className={showsJson ? "flex flex-col gap-3.5 self-stretch" : "contents"}>{children}</div>
          {showsJson && <JsonPanel editor={editor} onBroken={setJsonBroken} />}
        </div>
      )}
      {dialog === "details" && (
        <DetailsDialog
          title="Details"
          confirmLabel="Apply"
          metadata={draft.metadata}
          onConfirm={editor.changeMetadata}
          onClose={() => setDialog(undefined)}
        />
      )}
      {dialog === "naming" && (
        <DetailsDialog
          title={`Name this ${one}`}
          confirmLabel="Save"
          metadata={{ ...draft.metadata, name: suggestedName }}
          onConfirm={saveNamed}
          onClose={() => setDialog(undefined)}
        />
      )}
      {conflict && <ConflictDialog mine={draft} {...conflict} />}
      {isDirty && <LeaveGuard />}
    </Page>
  );
}
