import { useId } from "react";
import { useCan } from "@/components/ui/access";
import { IconTile } from "@/components/ui/badge";
import { TEMPLATES, type Template } from "./templates";

export function TemplateGallery({ onPick }: { onPick(template: Template): void }) {
  const id = useId();
  if (!useCan("definitions:write")) return null;
  return (
    <section aria-labelledby={id} className="mt-2">
      <h2 id={id} className="mb-2.5 font-semibold text-label">
        Or start from a template
      </h2>
      <div className="grid grid-cols-[repeat(auto-fill,minmax(min(100%,max(15rem,30%)),1fr))] gap-2.5">
        {TEMPLATES.map((template) => (
          <button
            key={template.id}
            type="button"
            className="flex items-start gap-3 rounded-xl border bg-surface p-3.5 text-left hover:border-accent"
            onClick={() => onPick(template)}
          >
            <IconTile icon={template.icon} tone={template.tone} size="lg" />
            <span>
              <span className="block font-medium">{template.name}</span>
              <span className="mt-0.5 block text-muted text-xs">{template.description}</span>
            </span>
          </button>
        ))}
      </div>
    </section>
  );
}
