"use client";

import { Terminal } from "lucide-react";
import { useEffect, useState } from "react";
import { Button } from "@/components/ui/button";
import { JsonEditor } from "@/components/ui/json-editor";
import { Notice } from "@/components/ui/states";
import { toast } from "@/components/ui/toast";
import type { Definition, DefinitionKind } from "@/lib/model/definitions";
import { messageOf } from "@/lib/model/errors";
import { isObject, parseJson } from "@/lib/model/json";
import { contentOf, type Editor, parseDraft } from "./use-editor";

const jsonOf = (definition: Definition) => JSON.stringify(contentOf(definition), null, 2);

const quoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

/** The request that saves a definition as it stands. */
function curlFor(definition: Definition): string {
  const { itemType, itemId } = definition;
  const url = `${location.origin}/api/definitions/${itemType}${itemId && `/${encodeURIComponent(itemId)}`}`;
  return [
    `curl -X ${itemId ? "PUT" : "POST"} ${quoted(url)}`,
    '-H "Authorization: Bearer $PORTRAIT_API_KEY"',
    "-H 'Content-Type: application/json'",
    `--data-raw ${quoted(jsonOf(definition))}`,
  ].join(" \\\n  ");
}

async function copyAsCurl(definition: Definition) {
  try {
    await navigator.clipboard.writeText(curlFor(definition));
    toast.success("Copied. Set PORTRAIT_API_KEY to one of your API keys before you run it.");
  } catch {
    toast.error("The browser allows copying only over HTTPS or on localhost.");
  }
}

interface JsonPanelProps<Kind extends DefinitionKind> {
  editor: Editor<Kind>;
  /** Told whether the text has changes that the draft could not take. */
  onBroken(isBroken: boolean): void;
}

/** The draft as JSON. Each follows the other as it is edited. */
export function JsonPanel<Kind extends DefinitionKind>({ editor, onBroken }: JsonPanelProps<Kind>) {
  const { kind, draft, detail, readOnly } = editor;
  const [typed, setTyped] = useState<{ text: string; draft: Definition; error?: string }>();
  const current = typed?.draft === draft ? typed : undefined;
  const error = current?.error;

  useEffect(() => {
    onBroken(error !== undefined);
    return () => onBroken(false);
  }, [error, onBroken]);

  function type(text: string) {
    try {
      const fields = parseJson(text);
      if (!isObject(fields)) throw new Error("Expected an object");
      const next = parseDraft(kind, fields);
      if (detail && next.itemId !== draft.itemId) throw new Error("The id cannot be changed once it is saved");
      editor.replace(next);
      setTyped({ text, draft: next });
    } catch (cause) {
      setTyped({ text, draft, error: messageOf(cause).replace("The body", "This") });
    }
  }

  return (
    <section aria-label="JSON" className="flex min-w-0 flex-col gap-2.5">
      <JsonEditor
        label="JSON"
        height="calc(100dvh - 14rem)"
        value={current?.text ?? jsonOf(draft)}
        onChange={readOnly ? undefined : type}
      />
      {error && <Notice tone="danger">{error}</Notice>}
      <Button size="sm" icon={Terminal} className="self-end" onClick={() => copyAsCurl(draft)}>
        Copy as curl
      </Button>
    </section>
  );
}
