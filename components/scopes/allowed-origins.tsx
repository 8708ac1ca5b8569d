import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { createDefinition, saveDefinition } from "@/components/definitions/queries";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { ConfirmDialog, DialogField } from "@/components/ui/dialog";
import { Textarea } from "@/components/ui/input";
import { Loaded } from "@/components/ui/states";
import { type Scope, scope } from "@/lib/model/definitions";
import { SYSTEM_SCOPE } from "@/lib/model/item";

/** The declared scopes. One that is missing is no error here, as it would be if it were read by its id. */
const useDeclaredScopes = () =>
  useQuery({
    queryKey: ["declared-scopes"],
    async queryFn() {
      const request = { param: { kind: "scope" }, query: { hidden: "true", limit: "1000" } };
      const { items } = await unwrap(api.definitions[":kind"].$get(request));
      return new Map(items.map(({ definition }) => [definition.itemId, scope.parse(definition)]));
    },
  });

function OriginsDialog({ id, declared, onClose }: { id: string; declared?: Scope; onClose(): void }) {
  const [text, setText] = useState(declared?.allowedOrigins?.join("\n") ?? "");
  function save() {
    const allowedOrigins = text.split(/[\s,]+/).filter(Boolean);
    const name = id === SYSTEM_SCOPE ? "All other scopes" : id;
    if (!declared) return createDefinition("scope", { metadata: { id, name }, allowedOrigins });
    return saveDefinition("scope", { ...declared, allowedOrigins }, { expectedVersion: declared.version ?? undefined });
  }
  return (
    <ConfirmDialog
      title="Allowed origins"
      description="Pages of any other site are refused from the moment you save, and show under Events as refused."
      confirmLabel="Save origins"
      onConfirm={save}
      onClose={onClose}
    >
      <DialogField name="allowedOrigins" label="Origins" hint="One a line. Leave it empty for no list.">
        <Textarea
          autoFocus
          rows={5}
          spellCheck={false}
          placeholder={"https://shop.example.com\nhttps://*.example.com"}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      </DialogField>
    </ConfirmDialog>
  );
}

function explain(scopeId: string, own: number, fallback: number): string {
  if (scopeId === SYSTEM_SCOPE) {
    return own
      ? "A scope with no list of its own takes events only from pages of these sites."
      : "A scope with no list of its own takes events from pages of any site. Each scope’s page has its list.";
  }
  if (own) return "Only pages of these sites may send events to this scope.";
  return fallback
    ? "This scope has no list of its own, so the one under Settings applies."
    : "Pages of any site may send events to this scope.";
}

/** The system scope's list stands for every scope that has none. */
export function AllowedOrigins({ scopeId }: { scopeId: string }) {
  const query = useDeclaredScopes();
  const [editing, setEditing] = useState(false);
  const declared = query.data?.get(scopeId);
  const own = declared?.allowedOrigins ?? [];
  const fallback = query.data?.get(SYSTEM_SCOPE)?.allowedOrigins ?? [];
  const edit = query.data && (
    <Button size="sm" needs="definitions:write" disabled={declared?.metadata.readOnly} onClick={() => setEditing(true)}>
      {own.length > 0 ? "Change the origins" : "Limit the origins"}
    </Button>
  );
  return (
    <Card title="Allowed origins" actions={edit}>
      <Loaded query={query}>
        {() => (
          <div className="flex flex-col gap-2.5">
            <p className="text-muted">{explain(scopeId, own.length, fallback.length)}</p>
            <div className="flex flex-wrap gap-1.5 empty:hidden">
              {[...new Set(own.length > 0 ? own : fallback)].map((origin) => (
                <Badge key={origin}>{origin}</Badge>
              ))}
            </div>
          </div>
        )}
      </Loaded>
      {editing && <OriginsDialog id={scopeId} declared={declared} onClose={() => setEditing(false)} />}
    </Card>
  );
}
