import { type ReactNode, useState } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { textOf } from "@/lib/conditions/describe/parts";
import { patched } from "@/lib/conditions/edit/outline";
import { type ActionInfo, findProperty } from "@/lib/conditions/vocabulary";
import type { Action } from "@/lib/model/condition";
import type { Properties } from "@/lib/model/json";
import { FlawNote } from "../flaw-note";
import type { Flaw } from "./flaws";
import { lookOf } from "./looks";
import { ParameterField } from "./parameter-field";
import { settingTo, valueToSet } from "./set-property";
import { SourceField } from "./source-field";

interface ActionFormProps {
  action: Action;
  type: ActionInfo;
  flaws: Flaw[];
  eventType?: string;
  onChange(action: Action): void;
}

function Flawed({ flaw, children }: { flaw?: Flaw; children: ReactNode }) {
  return (
    <div className="flex flex-col gap-1.5">
      <div className="flex flex-col gap-3.5">{children}</div>
      {flaw && <FlawNote flaw={flaw} />}
    </div>
  );
}

function Parameters({ names, action, type, flaws, eventType, onChange }: ActionFormProps & { names: string[] }) {
  return names.map((name) => {
    const info = type.parameters[name];
    const change = (written: unknown) => onChange(patched(action, { [name]: written }));
    return (
      <Flawed key={name} flaw={flaws.find(({ at }) => at === name)}>
        {info && <ParameterField action={action} name={name} info={info} eventType={eventType} onChange={change} />}
      </Flawed>
    );
  });
}

function SetPropertyFields(props: ActionFormProps) {
  const { action, flaws, eventType, onChange } = props;
  const values: Properties = action.parameterValues;
  const item = String(values.storeInSession) === "true" ? "session" : "profile";
  const property = findProperty(useVocabulary(), item, textOf(values.setPropertyName));
  return (
    <>
      <Parameters {...props} names={["setPropertyName"]} />
      {values.setPropertyStrategy !== "remove" && (
        <Flawed flaw={flaws.find(({ at }) => at?.startsWith("setPropertyValue"))}>
          <SourceField
            offersTime
            label="Value"
            originLabel="Take the value from"
            written={valueToSet(values)}
            property={property}
            eventType={eventType}
            onChange={(written) => onChange(patched(action, settingTo(written)))}
          />
        </Flawed>
      )}
      <Parameters {...props} names={["setPropertyStrategy", "storeInSession"]} />
    </>
  );
}

function DeclaredFields(props: ActionFormProps) {
  const { action, type, flaws } = props;
  const { more = [], start = {} } = lookOf(action.type);
  const isSet = (name: string) => (action.parameterValues[name] ?? undefined) !== start[name];
  const [isOpen, setOpen] = useState(() => more.some(isSet));
  return (
    <>
      <Parameters {...props} names={Object.keys(type.parameters).filter((name) => !more.includes(name))} />
      {more.length > 0 && (
        <details
          open={isOpen || flaws.some(({ at = "" }) => more.includes(at))}
          onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
        >
          <summary className="link w-fit text-xs">More options</summary>
          <div className="mt-3 flex flex-col gap-3.5">
            <Parameters {...props} names={more} />
          </div>
        </details>
      )}
    </>
  );
}

/** The form of any action, a plugin's too, drawn from the definition of its type. */
export function ActionForm(props: ActionFormProps) {
  return props.action.type === "setPropertyAction" ? <SetPropertyFields {...props} /> : <DeclaredFields {...props} />;
}
