import Link from "next/link";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Notice } from "@/components/ui/states";
import { useDebounced } from "@/components/ui/use-debounced";
import { displayName, emailOf, profileHref } from "../identity";
import { usePeople } from "../queries";

const FIELDS = [
  { name: "firstName", label: "First name", type: "text" },
  { name: "lastName", label: "Last name", type: "text" },
  { name: "email", label: "Email", type: "email" },
];

export function NewPersonDialog({ onClose }: { onClose(): void }) {
  const router = useRouter();
  const [typed, setTyped] = useState<Record<string, string>>({});
  const properties = Object.fromEntries(
    Object.entries(typed).flatMap(([name, text]) => (text.trim() ? [[name, text.trim()]] : [])),
  );
  const email = useDebounced(typed.email?.trim().toLowerCase() ?? "");
  const twin = usePeople({ search: email }, email.includes("@")).data?.people.find(
    (person) => emailOf(person)?.toLowerCase() === email,
  );

  async function create() {
    const { itemId } = await unwrap(api.profiles.$post({ json: { properties } }));
    router.push(profileHref(itemId));
  }

  return (
    <ConfirmDialog
      title="Add a person"
      confirmLabel="Add person"
      disabled={Object.keys(properties).length === 0}
      onConfirm={create}
      onClose={onClose}
    >
      {FIELDS.map(({ name, label, type }) => (
        <Field key={name} label={label}>
          <Input
            type={type}
            maxLength={255}
            value={typed[name] ?? ""}
            onChange={(event) => setTyped({ ...typed, [name]: event.target.value })}
          />
        </Field>
      ))}
      {twin && (
        <Notice tone="warning">
          <Link href={profileHref(twin.itemId)} className="font-medium underline">
            {displayName(twin)}
          </Link>{" "}
          already has this email.
        </Notice>
      )}
    </ConfirmDialog>
  );
}
