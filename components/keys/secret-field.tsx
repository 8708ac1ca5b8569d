import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";

/** Selects itself when focused, so that it is ready to copy. */
export function SecretField({ label, value, hint }: { label: string; value: string; hint?: string }) {
  return (
    <Field label={label} hint={hint}>
      <Input readOnly autoFocus value={value} className="font-mono text-xs" onFocus={({ target }) => target.select()} />
    </Field>
  );
}
