import { useMutation } from "@tanstack/react-query";
import { dequal } from "dequal";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { ApiError, hasStatus } from "@/components/api/client";
import { useScope } from "@/components/scopes/use-scope";
import { useCan } from "@/components/ui/access";
import { toast } from "@/components/ui/toast";
import { type Definition, type DefinitionKind, type DefinitionOf, parseDefinition } from "@/lib/model/definitions";
import type { Pointer, Problem } from "@/lib/model/errors";
import { type Metadata, nameOf, SYSTEM_SCOPE } from "@/lib/model/item";
import { isObject, type Properties } from "@/lib/model/json";
import type { Detail } from "@/lib/services/library/read";
import { definitionHref } from "./kinds";
import { createDefinition, saveDefinition } from "./queries";
import { useUndoable } from "./use-undoable";

/** Reads a definition that may have no id yet; its id is then empty. */
export function parseDraft<Kind extends DefinitionKind>(kind: Kind, fields: Properties): DefinitionOf[Kind] {
  const metadata = isObject(fields.metadata) ? fields.metadata : {};
  const id = metadata.id || fields.itemId;
  const draft = parseDefinition(kind, { ...fields, metadata: { ...metadata, id: id || "unnamed" } });
  return id ? draft : { ...draft, itemId: "", metadata: { ...draft.metadata, id: "" } };
}

/** What the user wrote, without what the server keeps count of. */
export function contentOf({ version: _version, ...definition }: Definition): Properties {
  const { missingPlugins: _missing, ...metadata } = definition.metadata;
  return JSON.parse(
    JSON.stringify({
      ...definition,
      itemId: definition.itemId || undefined,
      metadata: { ...metadata, id: metadata.id || undefined },
    }),
  );
}

/** The draft of one definition, from opening it to saving it. `start` has the fields of a new one. */
export function useEditor<Kind extends DefinitionKind>(
  kind: Kind,
  detail: Detail<Kind> | undefined,
  start: Properties = {},
) {
  type Draft = DefinitionOf[Kind];
  const router = useRouter();
  const canWrite = useCan("definitions:write");
  const scope = useScope() ?? SYSTEM_SCOPE;
  const [base, setBase] = useState<Draft>(
    () =>
      detail?.definition ??
      parseDraft(kind, { ...start, metadata: { scope, ...(isObject(start.metadata) && start.metadata) } }),
  );
  const history = useUndoable(() => base);
  const [raiseEvents, setRaiseEvents] = useState(false);
  const draft = history.value;
  const isDirty = !dequal(contentOf(draft), contentOf(base));

  function adopt(stored: Draft) {
    setBase(stored);
    history.amend(() => stored);
  }
  // Someone else's save is taken over, unless there are changes here that it would wipe out.
  if (detail && !isDirty && (detail.definition.version ?? 0) > (base.version ?? 0)) adopt(detail.definition);

  const save = useMutation({
    mutationFn: ({ sent, over = base }: { sent: Draft; over?: Draft }) =>
      detail
        ? saveDefinition(kind, sent, { expectedVersion: over.version ?? 0, raiseEvents })
        : createDefinition(kind, contentOf(sent), { raiseEvents }),
    onSuccess(stored, { sent }) {
      setBase(stored);
      setRaiseEvents(false);
      // What was typed while the save was under way stays.
      history.amend((present) => (present === sent || !detail ? stored : present));
      toast.success(`Saved “${nameOf(stored)}”`);
      const href = definitionHref({ kind, id: stored.itemId });
      if (!detail && href) router.replace(href);
    },
    meta: { showsError: true },
  });
  const failure = save.variables?.sent === draft ? save.error : null;
  const refused = failure instanceof ApiError ? failure.body.problems : undefined;
  const problems: readonly Problem[] = refused ?? (isDirty ? undefined : detail?.problems) ?? [];
  const current = detail && hasStatus(save.error, 409) ? save.error.body.current : undefined;

  return {
    kind,
    /** Undefined until it is first saved. */
    detail,
    draft,
    isDirty,
    readOnly: !canWrite || (detail?.definition.metadata.readOnly ?? false),
    change: (fields: Partial<Draft>) => history.change((present) => ({ ...present, ...fields })),
    changeMetadata: (fields: Partial<Metadata>) =>
      history.change((present) => ({ ...present, metadata: { ...present.metadata, ...fields } })),
    replace: (next: Draft) => history.change(() => next),
    undo: history.undo,
    redo: history.redo,
    raiseEvents,
    setRaiseEvents,
    save: (sent = draft) => save.mutate({ sent }),
    /** A new one stays busy until its own page has opened. */
    isSaving: save.isPending || (save.isSuccess && !detail),
    failure,
    /** What the server refused below a field, with paths that start there. */
    problemsAt: (...field: Pointer) =>
      problems.flatMap(({ path, message }) =>
        field.every((step, index) => path[index] === step) ? [{ path: path.slice(field.length), message }] : [],
      ),
    /** Set when a save met someone else's newer version. */
    conflict: isObject(current)
      ? {
          theirs: parseDefinition(kind, current),
          keepMine: () => save.mutate({ sent: draft, over: parseDefinition(kind, current) }),
          takeTheirs() {
            const theirs = parseDefinition(kind, current);
            setBase(theirs);
            history.change(() => theirs);
            save.reset();
          },
          dismiss: save.reset,
        }
      : undefined,
  };
}

export type Editor<Kind extends DefinitionKind> = ReturnType<typeof useEditor<Kind>>;
