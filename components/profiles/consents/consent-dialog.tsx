import { useState } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { fromTyped } from "@/components/properties/value-form";
import { useDates } from "@/components/ui/dates";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { consentName } from "@/lib/conditions/describe/profile";
import { type Consent, consentKey } from "@/lib/model/profile";
import { type Audience, changePeople } from "../changes/change-people";

export type ConsentSubject = Pick<Consent, "typeIdentifier" | "scope">;

const ANSWERS = [
  { value: "GRANTED", label: "Granted" },
  { value: "DENIED", label: "Denied" },
  { value: "REVOKED", label: "Withdrawn" },
] as const;

export function ConsentDialog({
  audience,
  subject,
  onClose,
}: {
  audience: Audience;
  subject?: ConsentSubject;
  onClose(): void;
}) {
  const vocabulary = useVocabulary();
  const { timeZone } = useDates();
  const known = subject
    ? [{ typeIdentifier: subject.typeIdentifier, scope: subject.scope ?? undefined }]
    : vocabulary.consents;
  const options = known.map((one) => ({ value: consentKey(one), label: consentName(one, vocabulary) }));
  const [key, setKey] = useState(options[0]?.value ?? "");
  const [newType, setNewType] = useState("");
  const [status, setStatus] = useState<Consent["status"]>("GRANTED");
  const [lastDay, setLastDay] = useState("");

  function confirm() {
    const { typeIdentifier, scope } = known.find((one) => consentKey(one) === key) ?? {
      typeIdentifier: newType.trim(),
    };
    const revokeDate =
      status === "GRANTED" && lastDay ? String(fromTyped(`${lastDay}T23:59:59`, "dateTime", timeZone)) : undefined;
    return changePeople(audience, { kind: "setConsent", consent: { typeIdentifier, scope, status, revokeDate } });
  }

  return (
    <ConfirmDialog
      title="Record a consent"
      description={`Record only what ${audience.label} has told you.`}
      confirmLabel="Save"
      onConfirm={confirm}
      onClose={onClose}
    >
      {known.length > 0 && (
        <Field label="Consent">
          <Select
            disabled={Boolean(subject)}
            value={key}
            onChange={setKey}
            options={[...options, { value: "", label: "Another…" }]}
          />
        </Field>
      )}
      {key === "" && (
        <Field label="What it is for">
          <Input
            required
            placeholder="newsletter"
            value={newType}
            onChange={(event) => setNewType(event.target.value)}
          />
        </Field>
      )}
      <Field label="Answer">
        <Select value={status} onChange={setStatus} options={ANSWERS} />
      </Field>
      {status === "GRANTED" && (
        <Field label="Until" hint={`The last day, in ${timeZone} time. Leave it empty for no end.`}>
          <Input type="date" max="9999-12-30" value={lastDay} onChange={(event) => setLastDay(event.target.value)} />
        </Field>
      )}
    </ConfirmDialog>
  );
}
