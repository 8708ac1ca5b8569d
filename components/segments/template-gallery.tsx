import { useId } from "react";
import { useCan } from "@/components/ui/access";
import { TemplateCard } from "@/components/ui/template-card";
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
          <TemplateCard key={template.id} {...template} onPick={() => onPick(template)} />
        ))}
      </div>
    </section>
  );
}
