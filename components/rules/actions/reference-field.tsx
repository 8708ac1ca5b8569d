import { Plus } from "lucide-react";
import { useState } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { KINDS } from "@/components/definitions/kinds";
import { NewNamedDialog } from "@/components/lists/new-named-dialog";
import { Button } from "@/components/ui/button";
import { Combobox } from "@/components/ui/combobox";
import { Field } from "@/components/ui/field";
import type { DefinitionKind } from "@/lib/model/definitions";
import { listOf } from "@/lib/model/json";

interface ReferenceFieldProps {
  label: string;
  kind: DefinitionKind;
  multivalued?: boolean;
  written: unknown;
  onChange(written: unknown): void;
}

/** Chooses lists, segments or other definitions. One that is gone stays among the options, so that it can be unticked. */
export function ReferenceField({ label, kind, multivalued, written, onChange }: ReferenceFieldProps) {
  const known = useVocabulary().definitions[kind] ?? [];
  const [isCreating, setCreating] = useState(false);
  const ids = listOf(written).map(String);
  const gone = ids.filter((id) => !known.some((definition) => definition.id === id));
  const options = [
    ...gone.map((id) => ({ value: id, label: id, hint: "does not exist" })),
    ...known.map(({ id, name }) => ({ value: id, label: name })),
  ];

  function toggle(id: string) {
    if (multivalued) onChange(ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]);
    else onChange(id);
  }

  return (
    <div className="flex items-end gap-2">
      <Field label={label} className="grow">
        <Combobox
          label={`Find a ${KINDS[kind].one}`}
          options={options}
          value={multivalued ? ids : (ids[0] ?? "")}
          onSelect={toggle}
        />
      </Field>
      {kind === "userList" && (
        <Button icon={Plus} className="disabled:hidden" onClick={() => setCreating(true)}>
          New list
        </Button>
      )}
      {isCreating && (
        <NewNamedDialog
          kind="userList"
          title="New list"
          description="It is made now, and stays empty until people are added."
          confirmLabel="Create list"
          onCreated={toggle}
          onClose={() => setCreating(false)}
        />
      )}
    </div>
  );
}
