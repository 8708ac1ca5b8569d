import { BellRing, ClipboardCopy, GitMerge, type LucideIcon } from "lucide-react";
import { TemplateCard } from "@/components/ui/template-card";
import { FORM_FIELDS } from "@/lib/conditions/describe/action";
import { condition } from "@/lib/conditions/wire";
import type { Rule } from "@/lib/model/definitions";

interface Template {
  id: string;
  name: string;
  description: string;
  icon: LucideIcon;
  fields: Partial<Rule>;
}

export const TEMPLATES: Template[] = [
  {
    id: "form",
    name: "Map a form to the profile",
    description: "Saves what someone enters in a form as their properties.",
    icon: ClipboardCopy,
    fields: {
      condition: condition("formEventCondition"),
      actions: [
        {
          type: "copyPropertiesAction",
          parameterValues: { rootProperty: FORM_FIELDS, singleValueStrategy: "alwaysSet" },
        },
      ],
    },
  },
  {
    id: "login",
    name: "Merge on login",
    description: "Joins the profiles from someone’s devices by their email address.",
    icon: GitMerge,
    fields: {
      condition: condition("loginEventCondition"),
      actions: [
        {
          type: "mergeProfilesOnPropertyAction",
          parameterValues: {
            mergeProfilePropertyName: "mergeIdentifier",
            mergeProfilePropertyValue: "eventProperty::target.properties.email",
          },
        },
        { type: "copyPropertiesAction", parameterValues: { singleValueStrategy: "alwaysSet" } },
      ],
    },
  },
  {
    id: "notify",
    name: "Notify on joining a segment",
    description: "Tells another system, such as your CRM or a chat, about each new member.",
    icon: BellRing,
    fields: {
      condition: condition("segmentEnteredEventCondition"),
      actions: [{ type: "webhookAction", parameterValues: {} }],
    },
  },
];

export function RuleTemplates({ onPick }: { onPick(template: Template): void }) {
  return (
    <div className="grid grid-cols-[repeat(auto-fit,minmax(min(100%,16rem),1fr))] gap-2.5">
      {TEMPLATES.map((template) => (
        <TemplateCard key={template.id} {...template} tone="orange" onPick={() => onPick(template)} />
      ))}
    </div>
  );
}
