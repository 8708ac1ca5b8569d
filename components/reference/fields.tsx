"use client";

import { ChevronRight } from "lucide-react";
import { useState } from "react";
import { type Field, fieldsOf, type Schemas, typeName } from "./shapes";

function FieldRow({ field, schemas }: { field: Field; schemas: Schemas }) {
  const [open, setOpen] = useState(false);
  const inner = fieldsOf(field.schema, schemas);
  const type = typeName(field.schema);
  return (
    <li className="py-1.5">
      <div className="flex flex-wrap items-baseline gap-x-2.5">
        <code className="font-medium font-mono text-xs">{field.name}</code>
        {inner.length > 0 ? (
          <button
            type="button"
            aria-expanded={open}
            aria-label={`${field.name}: ${type}`}
            className="link inline-flex items-center text-xs"
            onClick={() => setOpen(!open)}
          >
            {type}
            <ChevronRight className={open ? "size-3.5 rotate-90" : "size-3.5"} />
          </button>
        ) : (
          <span className="wrap-anywhere text-muted text-xs">{type}</span>
        )}
        {field.required && <span className="text-orange text-xs">required</span>}
      </div>
      {field.description && <p className="text-ink-soft text-xs">{field.description}</p>}
      {open && (
        <div className="mt-1 border-l pl-3.5">
          <Fields fields={inner} schemas={schemas} />
        </div>
      )}
    </li>
  );
}

/** Fields with their types. One that holds an object opens in place. */
export function Fields({ fields, schemas }: { fields: Field[]; schemas: Schemas }) {
  return (
    <ul className="divide-y">
      {fields.map((field) => (
        <FieldRow key={field.name} field={field} schemas={schemas} />
      ))}
    </ul>
  );
}
