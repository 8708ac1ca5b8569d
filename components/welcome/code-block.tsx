import { Copy } from "lucide-react";
import { Button } from "@/components/ui/button";
import { toast } from "@/components/ui/toast";

export function CodeBlock({ label, code }: { label: string; code: string }) {
  const copy = () => navigator.clipboard.writeText(code).then(() => toast.success("Copied"));
  return (
    <figure aria-label={label} className="flex items-start gap-3 rounded-lg bg-subtle py-2 pr-2 pl-3">
      <code className="wrap-anywhere min-w-0 grow select-all whitespace-pre-wrap py-1 font-mono text-xs/5">{code}</code>
      {/* Over plain HTTP a page has no clipboard. */}
      {isSecureContext && (
        <Button size="sm" icon={Copy} aria-label={`Copy: ${label}`} onClick={copy}>
          Copy
        </Button>
      )}
    </figure>
  );
}
