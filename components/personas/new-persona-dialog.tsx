import { useRouter } from "next/navigation";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import type { Person } from "@/components/profiles/identity";
import { PersonChoice } from "@/components/profiles/person-choice";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { personaHref } from "./identity";

export function NewPersonaDialog({ from, onClose }: { from?: Person; onClose(): void }) {
  const router = useRouter();
  const [name, setName] = useState("");
  const [description, setDescription] = useState("");
  const [original, setOriginal] = useState(from);

  async function create() {
    const { persona } = await unwrap(api.personas.$post({ json: { name, description, profileId: original?.itemId } }));
    router.push(personaHref(persona.itemId));
  }

  return (
    <ConfirmDialog
      title="New persona"
      confirmLabel="Create persona"
      disabled={!name.trim()}
      onConfirm={create}
      onClose={onClose}
    >
      <Field label="Name" hint="Such as “Loyal camper”">
        <Input maxLength={255} value={name} onChange={({ target }) => setName(target.value)} />
      </Field>
      <Field label="Description">
        <Input maxLength={2000} value={description} onChange={({ target }) => setDescription(target.value)} />
      </Field>
      <div className="flex items-center gap-2">
        Copy from <PersonChoice person={original} nobody="No one" onChange={setOriginal} />
      </div>
      <p className="-mt-2 text-muted text-xs">
        A copy has the person’s properties, consents and latest session, without their history or any property that is
        marked as identifying them.
      </p>
    </ConfirmDialog>
  );
}
