import { Braces } from "lucide-react";
import { useRef } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { Button } from "@/components/ui/button";
import { Combobox } from "@/components/ui/combobox";
import { Field } from "@/components/ui/field";
import { Input, Textarea } from "@/components/ui/input";
import { propertiesAt } from "@/lib/conditions/describe/property";
import { placeholderOf } from "@/lib/conditions/describe/value-source";
import { uncapitalize } from "@/lib/conditions/vocabulary";

interface TemplateFieldProps {
  label: string;
  hint?: string;
  multiline?: boolean;
  eventType?: string;
  text: string;
  onChange(text: string): void;
}

/** A text into which values of the profile, the event and the session can be put. */
export function TemplateField({ label, hint, multiline, eventType, text, onChange }: TemplateFieldProps) {
  const vocabulary = useVocabulary();
  const caret = useRef<[start: number, end: number]>(undefined);
  const options = (["profile", "event", "session"] as const).flatMap((from) =>
    propertiesAt({ vocabulary, eventType, place: "rule" }, from).map(({ path, name }) => ({
      value: placeholderOf({ from, path }),
      label: name,
      hint: from,
    })),
  );

  function insert(placeholder: string) {
    const [start, end] = caret.current ?? [text.length, text.length];
    caret.current = [start + placeholder.length, start + placeholder.length];
    onChange(text.slice(0, start) + placeholder + text.slice(end));
  }

  const control = {
    value: text,
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
    onBlur({ target }: { target: Pick<HTMLInputElement, "selectionStart" | "selectionEnd"> }) {
      caret.current = [target.selectionStart ?? 0, target.selectionEnd ?? 0];
    },
  };
  const button = (
    <Button
      variant="link"
      size="sm"
      icon={Braces}
      aria-label={`Insert a value into ${uncapitalize(label)}`}
      className="absolute -top-1.5 right-0 h-6! text-xs disabled:hidden [&_svg]:size-3"
    >
      Insert a value
    </Button>
  );
  return (
    <div className="relative">
      <Field label={label} hint={hint}>
        {multiline ? <Textarea rows={6} {...control} /> : <Input autoComplete="off" {...control} />}
      </Field>
      <Combobox label="Find a value" options={options} onSelect={insert} trigger={button} />
    </div>
  );
}
