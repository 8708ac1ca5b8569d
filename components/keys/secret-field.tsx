import { Copy } from "lucide-react";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { toast } from "@/components/ui/toast";

export function SecretField({ label, value, hint }: { label: string; value: string; hint?: string }) {
  const copy = () => navigator.clipboard.writeText(value).then(() => toast.success("Copied"));
  return (
    <Field label={label} hint={hint}>
      <div className="flex gap-2">
        <Input readOnly value={value} className="font-mono text-xs" onFocus={({ target }) => target.select()} />
        {/* Over plain HTTP a page has no clipboard. */}
        {isSecureContext && (
          <Button icon={Copy} onClick={copy}>
            Copy
          </Button>
        )}
      </div>
    </Field>
  );
}
