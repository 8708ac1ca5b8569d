import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { Combobox } from "@/components/ui/combobox";
import { Select } from "@/components/ui/select";
import { consentName } from "@/lib/conditions/describe/profile";
import { listOf } from "@/lib/model/json";
import type { PersonaWithSessions } from "@/lib/model/persona";
import { type Consent, consentKey, type Persona } from "@/lib/model/profile";
import type { PersonaSession } from "@/lib/model/session";
import { Line, PropertiesCard } from "./properties-card";

const STATUSES = [
  { value: "", label: "Not asked" },
  { value: "GRANTED", label: "Granted" },
  { value: "DENIED", label: "Denied" },
  { value: "REVOKED", label: "Revoked" },
] as const;

interface PartProps<Part> {
  part: Part;
  onChange(fields: Partial<Part>): void;
}

function Consents({ part: { consents }, onChange }: PartProps<Persona>) {
  const vocabulary = useVocabulary();
  const known = new Map<string, Pick<Consent, "scope" | "typeIdentifier">>([
    ...vocabulary.consents.map((consent) => [consentKey(consent), consent] as const),
    ...Object.entries(consents),
  ]);
  return [...known].map(([key, { scope, typeIdentifier }]) => {
    const name = consentName({ typeIdentifier, scope: scope ?? undefined }, vocabulary);
    const { [key]: current, ...others } = consents;
    return (
      <Line key={key} name={name}>
        <Select
          aria-label={name}
          variant="soft"
          value={current?.status ?? ""}
          options={STATUSES}
          onChange={(status) =>
            onChange({ consents: status ? { ...others, [key]: { scope, typeIdentifier, status } } : others })
          }
        />
      </Line>
    );
  });
}

function Lists({ part: { systemProperties }, onChange }: PartProps<Persona>) {
  const known = useVocabulary().definitions.userList ?? [];
  const ids = listOf(systemProperties.lists).map(String);
  const toggled = (id: string) => (ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]);
  if (known.length === 0) return null;
  return (
    <Line name="Lists">
      <Combobox
        label="Find a list"
        placeholder="On no list"
        className="h-7"
        options={known.map(({ id, name }) => ({ value: id, label: name }))}
        value={ids}
        onSelect={(id) => onChange({ systemProperties: { ...systemProperties, lists: toggled(id) } })}
      />
    </Line>
  );
}

function Session({ part: { scope, properties }, onChange }: PartProps<PersonaSession>) {
  const scopes = useVocabulary().definitions.scope ?? [];
  const names = new Map([
    ["", "None"],
    [scope ?? "", scope || "None"],
    ...scopes.map(({ id, name }) => [id, name] as const),
  ]);
  return (
    <PropertiesCard
      title="Session"
      item="session"
      properties={properties}
      onChange={(next) => onChange({ properties: next })}
    >
      <Line name="Scope">
        <Select
          aria-label="Scope of the session"
          variant="soft"
          value={scope ?? ""}
          options={[...names].map(([value, label]) => ({ value, label }))}
          onChange={(chosen) => onChange({ scope: chosen || undefined })}
        />
      </Line>
    </PropertiesCard>
  );
}

/** Who a persona is, and its latest session. */
export function PersonaDetails({ part: { persona, sessions }, onChange }: PartProps<PersonaWithSessions>) {
  const [session] = sessions;
  const own = {
    part: persona,
    onChange: (fields: Partial<Persona>) => onChange({ persona: { ...persona, ...fields } }),
  };
  return (
    <div className="grid items-start gap-3.5 min-[87rem]:grid-cols-2">
      <PropertiesCard
        title="Properties"
        item="profile"
        properties={persona.properties}
        onChange={(properties) => own.onChange({ properties })}
      >
        <Consents {...own} />
        <Lists {...own} />
      </PropertiesCard>
      {session && (
        <Session
          part={session}
          onChange={(fields) => onChange({ sessions: sessions.with(0, { ...session, ...fields }) })}
        />
      )}
    </div>
  );
}
