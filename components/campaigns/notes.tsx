import { Pencil, Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { DeleteDialog } from "@/components/definitions/delete-dialog";
import { createDefinition, saveDefinition } from "@/components/definitions/queries";
import { Badge } from "@/components/ui/badge";
import { Button, IconButton } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { datesIn } from "@/components/ui/dates";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input, Textarea } from "@/components/ui/input";
import type { Campaign } from "@/lib/model/definitions";
import { formatInstant, parseInstant } from "@/lib/model/instant";
import { nameOf } from "@/lib/model/item";
import type { CampaignResults } from "@/lib/services/campaigns/report";
import { MomentField } from "./moment-field";
import { formatMoney } from "./money";

type Note = CampaignResults["notes"][number];

interface Owner {
  campaign: Campaign;
  timeZone: string;
}

function NoteDialog({ campaign, timeZone, note, onClose }: Owner & { note?: Note; onClose(): void }) {
  const saved = note?.definition;
  const [name, setName] = useState(saved ? nameOf(saved) : "");
  const [description, setDescription] = useState(saved?.metadata.description ?? "");
  const [eventDate, setEventDate] = useState<string | undefined>(() => formatInstant(note?.at ?? Date.now()));

  function save() {
    const words = { name: name.trim(), description: description.trim() || undefined };
    if (!saved) {
      const metadata = { ...words, scope: campaign.metadata.scope };
      return createDefinition("campaignevent", { campaignId: campaign.itemId, eventDate, metadata });
    }
    const changed = { ...saved, eventDate, metadata: { ...saved.metadata, ...words } };
    return saveDefinition("campaignevent", changed, { expectedVersion: saved.version ?? 0 });
  }

  return (
    <ConfirmDialog
      title={saved ? "Edit the note" : "Add a note"}
      confirmLabel="Save note"
      disabled={!name.trim() || !eventDate}
      onConfirm={save}
      onClose={onClose}
    >
      <Field label="What happened">
        <Input
          maxLength={200}
          placeholder="Newsletter sent"
          value={name}
          onChange={({ target }) => setName(target.value)}
        />
      </Field>
      <MomentField
        label="When"
        hint={`${timeZone.replaceAll("_", " ")} time`}
        instant={parseInstant(eventDate)}
        timeZone={timeZone}
        usualTime="12:00"
        onChange={setEventDate}
      />
      <Field label="Details">
        <Textarea value={description} onChange={({ target }) => setDescription(target.value)} />
      </Field>
    </ConfirmDialog>
  );
}

function NoteRow({ note, number, ...owner }: Owner & { note: Note; number: number }) {
  const { definition, at } = note;
  const { itemId, metadata, cost, currency } = definition;
  const name = nameOf(definition);
  const [dialog, setDialog] = useState<"edit" | "delete">();
  const close = () => setDialog(undefined);
  return (
    <li className="flex items-start gap-2.5 py-2.5 pr-2 pl-3.5">
      <Badge tone="orange">{number}</Badge>
      <div className="wrap-anywhere min-w-0 grow">
        <p className="font-medium">{name}</p>
        {metadata.description && <p className="whitespace-pre-line text-ink-soft">{metadata.description}</p>}
        <p className="text-muted text-xs">
          {at === undefined ? "No date" : datesIn(owner.timeZone).dateTime(at)}
          {cost != null && ` · ${formatMoney(cost, currency || owner.campaign.currency)}`}
        </p>
      </div>
      {!metadata.readOnly && (
        <span className="flex">
          <IconButton
            needs="definitions:write"
            icon={Pencil}
            label={`Edit ${name}`}
            onClick={() => setDialog("edit")}
          />
          <IconButton
            needs="definitions:write"
            icon={Trash2}
            label={`Delete ${name}`}
            onClick={() => setDialog("delete")}
          />
        </span>
      )}
      {dialog === "edit" && <NoteDialog {...owner} note={note} onClose={close} />}
      {dialog === "delete" && <DeleteDialog kind="campaignevent" id={itemId} name={name} onClose={close} />}
    </li>
  );
}

/** What was done when, numbered as the chart marks it. */
export function Notes({ notes, ...owner }: Owner & { notes: Note[] }) {
  const [isAdding, setAdding] = useState(false);
  const add = (
    <Button needs="definitions:write" variant="link" size="sm" icon={Plus} onClick={() => setAdding(true)}>
      Add a note
    </Button>
  );
  return (
    <Card flush title="Notes" actions={add}>
      {notes.length > 0 ? (
        <ol className="divide-y">
          {notes.map((note, index) => (
            <NoteRow key={note.definition.itemId} note={note} number={index + 1} {...owner} />
          ))}
        </ol>
      ) : (
        <p className="p-3.5 text-muted">
          Note when a mail went out or an ad changed. The chart marks it, so you can see what it did.
        </p>
      )}
      {isAdding && <NoteDialog {...owner} onClose={() => setAdding(false)} />}
    </Card>
  );
}
