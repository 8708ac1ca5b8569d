import { Plus, X } from "lucide-react";
import { Button, IconButton } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { useDates } from "@/components/ui/dates";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import type { ImportPlan } from "@/lib/model/import";
import type { Draft } from "./draft";
import { propertyKey, propertyPath } from "./property-names";
import { ColumnSelect, Sentence } from "./sentence";

type Product = ImportPlan["products"][number];

function ProductSentence({ draft, product, index }: { draft: Draft; product: Product; index: number }) {
  const { survey, plan, change } = draft;
  const [first, second] = product.factors;
  const edit = (changes: Partial<Product>) =>
    change({ products: plan.products.with(index, { ...product, ...changes }) });
  return (
    <Sentence error={draft.problemAt("products", index)}>
      Work out
      <Input
        aria-label="Name of the product"
        className="h-7 w-32"
        value={propertyKey(product.property)}
        onChange={({ target }) => edit({ property: propertyPath(target.value) })}
      />
      as
      <ColumnSelect
        label="First factor"
        survey={survey}
        value={first}
        onChange={(column) => edit({ factors: [column ?? first, second] })}
      />
      ×
      <ColumnSelect
        label="Second factor"
        survey={survey}
        value={second}
        onChange={(column) => edit({ factors: [first, column ?? second] })}
      />
      <IconButton
        icon={X}
        label="Remove this product"
        onClick={() => change({ products: plan.products.toSpliced(index, 1) })}
      />
    </Sentence>
  );
}

/** When each event happened, and what it was. */
export function HistoryCard({ draft }: { draft: Draft }) {
  const { survey, plan, choices, change } = draft;
  const { timeZone } = useDates();
  const [first, second] = plan.columns.flatMap(({ type }, column) =>
    type === "integer" || type === "double" ? column : [],
  );
  const scopes = choices.scopes.map(({ id, name }) => ({ value: id, label: name }));

  function takeTimeFrom(timeColumn: number | null) {
    const columns = plan.columns.map((column, index) =>
      index === timeColumn ? { ...column, type: "date" as const } : column,
    );
    change({ timeColumn, columns });
  }

  const addProduct = first !== undefined && second !== undefined && (
    <Button
      variant="link"
      size="sm"
      icon={Plus}
      onClick={() =>
        change({ products: [...plan.products, { property: propertyPath("amount"), factors: [first, second] }] })
      }
    >
      Multiply two columns
    </Button>
  );
  return (
    <Card flush title="Events" actions={addProduct}>
      <Sentence error={draft.problemAt("timeColumn")} hint={`Times without a zone are read as ${timeZone}`}>
        Each event happened at the time in
        <ColumnSelect
          label="Column with the time"
          none="no column"
          survey={survey}
          value={plan.timeColumn}
          onChange={takeTimeFrom}
        />
      </Sentence>
      <Sentence error={draft.problemAt("eventType")} hint="No rules run for past events">
        Its type is
        <ColumnSelect
          label="Column with the event type"
          none="always"
          survey={survey}
          value={plan.eventTypeColumn}
          onChange={(eventTypeColumn) => change({ eventTypeColumn })}
        />
        {plan.eventTypeColumn !== null && "or, where that is empty,"}
        <Input
          aria-label="Event type"
          className="h-7 w-40"
          maxLength={255}
          value={plan.eventType}
          onChange={({ target }) => change({ eventType: target.value })}
        />
      </Sentence>
      {scopes.length > 0 && (
        <Sentence>
          It belongs to
          <Select
            variant="soft"
            aria-label="Scope of the events"
            value={plan.scope ?? ""}
            options={[{ value: "", label: "no scope" }, ...scopes]}
            onChange={(scope) => change({ scope: scope || null })}
          />
        </Sentence>
      )}
      {plan.products.map((product, index) => (
        <ProductSentence key={index} draft={draft} product={product} index={index} />
      ))}
    </Card>
  );
}
