import { useMutation } from "@tanstack/react-query";
import Link from "next/link";
import { definitionHref, KINDS } from "@/components/definitions/kinds";
import { switchDefinition } from "@/components/definitions/queries";
import { useNames } from "@/components/properties/use-names";
import { useCan } from "@/components/ui/access";
import { Notice } from "@/components/ui/states";
import { Switch } from "@/components/ui/toggles";
import type { Rule } from "@/lib/model/definitions";
import { SWITCHABLE_RULES } from "@/lib/model/switchable-rules";

export const isBuiltIn = ({ metadata }: Rule) => metadata.systemTags.includes("builtIn");

export const canSwitch = (rule: Rule) => !rule.metadata.readOnly || SWITCHABLE_RULES.has(rule.itemId);

function BuiltIn({ rule }: { rule: Rule }) {
  const canWrite = useCan("definitions:write");
  const change = useMutation({ mutationFn: (on: boolean) => switchDefinition({ kind: "rule", id: rule.itemId }, on) });
  if (!canSwitch(rule))
    return <Notice>It is built in, and Portrait relies on it. Only its failures are listed.</Notice>;
  return (
    <Notice>
      <div className="flex flex-wrap justify-between gap-2">
        It is built in, and yours to switch on or off.
        <Switch label="Switched on" checked={rule.metadata.enabled} disabled={!canWrite} onChange={change.mutate} />
      </div>
    </Notice>
  );
}

/** Says whose a rule is, if it is not the user's own. */
export function Owner({ rule }: { rule: Rule }) {
  const names = useNames();
  const { systemTags } = rule.metadata;
  const kind = systemTags.includes("campaign") ? "campaign" : "goal";
  const id = rule.linkedItems?.[0];
  if (isBuiltIn(rule)) return <BuiltIn rule={rule} />;
  if (!systemTags.includes("generated") || !id) return null;
  return (
    <Notice>
      It is made from the {KINDS[kind].one}{" "}
      <Link href={definitionHref({ kind, id }) ?? "/"} className="link">
        {names.definition(kind, id)}
      </Link>
      , and changes with it.
    </Notice>
  );
}
