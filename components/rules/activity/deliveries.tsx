import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { RotateCw } from "lucide-react";
import { useState } from "react";
import { api, byId, unwrap } from "@/components/api/client";
import { LIVE_INTERVAL_MS } from "@/components/api/live";
import { Badge, type Tone } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card, Facts } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import { formatNumber, plural } from "@/components/ui/format";
import { JsonEditor } from "@/components/ui/json-editor";
import { Select } from "@/components/ui/select";
import { Loaded } from "@/components/ui/states";
import { type Column, OffsetPager, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { toast } from "@/components/ui/toast";
import { setUrlParams, useUrlState } from "@/components/ui/use-url-state";
import type { DeliveryStatus } from "@/lib/services/deliveries/log";
import { MailView } from "../actions/mail-preview";

type Delivery = InferResponseType<typeof api.deliveries.$get>["deliveries"][number];

const PAGE_SIZE = 10;

const STATUSES: { value: DeliveryStatus; label: string; tone: Tone }[] = [
  { value: "pending", label: "Waiting", tone: "warning" },
  { value: "delivered", label: "Delivered", tone: "green" },
  { value: "failed", label: "Failed", tone: "danger" },
  { value: "skipped", label: "Skipped", tone: "neutral" },
];

const titleOf = ({ message }: Delivery) =>
  message.channel === "mail" ? `Mail to ${message.to}` : `Call to ${message.url.replace(/^https?:\/\//, "")}`;

function DeliveryDialog({ delivery, onClose }: { delivery: Delivery; onClose(): void }) {
  const { message, attempts } = delivery;
  const tries = attempts.map(({ at, detail }, index) => {
    const outcome = (
      <>
        <Time value={at} format="dateTime" />: {detail}
      </>
    );
    return [`Try ${index + 1}`, outcome] as const;
  });
  return (
    <Dialog size="lg" title={titleOf(delivery)} onClose={onClose}>
      {tries.length > 0 ? <Facts facts={tries} /> : <p className="text-muted">It has not been tried yet.</p>}
      {message.channel === "mail" ? <MailView mail={message} /> : <JsonEditor label="The body" value={message.body} />}
    </Dialog>
  );
}

function Retry({ label, retry }: { label: string; retry(): Promise<{ retried: number }> }) {
  const { mutate, isPending } = useMutation({
    mutationFn: retry,
    onSuccess: ({ retried }) => void toast.success(`Queued ${plural(retried, "delivery", "deliveries")} again`),
  });
  return (
    <Button needs="definitions:write" size="sm" icon={RotateCw} busy={isPending} onClick={() => mutate()}>
      {label}
    </Button>
  );
}

function LastAnswer({ attempts, nextAttemptAt }: Delivery) {
  return (
    <span className="wrap-anywhere line-clamp-2 text-muted">
      {attempts.at(-1)?.detail}
      {attempts.length > 0 && nextAttemptAt && (
        <>
          {" · next try "}
          <Time value={nextAttemptAt} />
        </>
      )}
    </span>
  );
}

function columnsFor(open: (id: string) => void): Column<Delivery>[] {
  const message = (delivery: Delivery) => (
    <button
      type="button"
      data-row-link
      className="block max-w-80 truncate hover:text-accent"
      onClick={() => open(delivery.id)}
    >
      {titleOf(delivery)}
    </button>
  );
  const status = (delivery: Delivery) => {
    const known = STATUSES.find(({ value }) => value === delivery.status);
    return <Badge tone={known?.tone}>{known?.label}</Badge>;
  };
  const retry = ({ id, status }: Delivery) =>
    status === "failed" && <Retry label="Retry" retry={() => unwrap(api.deliveries[":id"].retry.$post(byId(id)))} />;
  return [
    { id: "message", header: "Message", cell: message },
    { id: "status", header: "Status", cell: status },
    {
      id: "answer",
      header: "Last answer",
      className: "w-full min-w-48",
      cell: (delivery) => <LastAnswer {...delivery} />,
    },
    {
      id: "at",
      header: "Time",
      className: "whitespace-nowrap text-muted",
      cell: ({ createdAt }) => <Time value={createdAt} format="dateTime" />,
    },
    { id: "retry", header: <span className="sr-only">Retry</span>, cell: retry },
  ];
}

/** The mails and webhook calls of a rule. Unless it `isExpected` to have some, an empty list is not shown. */
export function Deliveries({ ruleId, isExpected }: { ruleId: string; isExpected: boolean }) {
  const [wanted] = useUrlState("status");
  const [offset, setOffset] = useUrlState("deliveries", "0");
  const [openId, setOpenId] = useState<string>();
  const status = STATUSES.find(({ value }) => value === wanted)?.value;
  const query = useQuery({
    queryKey: ["deliveries", ruleId, status, offset],
    queryFn: () => unwrap(api.deliveries.$get({ query: { ruleId, status, offset, limit: String(PAGE_SIZE) } })),
    placeholderData: keepPreviousData,
    refetchInterval: isExpected && LIVE_INTERVAL_MS,
  });
  const counts = query.data?.counts;
  const opened = query.data?.deliveries.find(({ id }) => id === openId);
  if (!isExpected && !Object.values(counts ?? {}).some(Boolean)) return null;

  const options = STATUSES.map(({ value, label }) => ({
    value,
    label: counts ? `${label} (${formatNumber(counts[value])})` : label,
  }));
  const actions = (
    <>
      {Boolean(counts?.failed) && (
        <Retry label="Retry all that failed" retry={() => unwrap(api.deliveries.retry.$post({ json: { ruleId } }))} />
      )}
      <Select
        aria-label="Status"
        variant="soft"
        value={status ?? ""}
        options={[{ value: "", label: "Any status" }, ...options]}
        onChange={(chosen) => setUrlParams({ status: chosen, deliveries: "" })}
      />
    </>
  );
  return (
    <Card flush title="Deliveries" actions={actions}>
      <Loaded query={query}>
        {({ deliveries, total }) => (
          <>
            <Table
              label="Deliveries"
              columns={columnsFor(setOpenId)}
              rows={deliveries}
              rowKey={({ id }) => id}
              empty={<p className="py-6 text-center text-muted">No mails or calls to show.</p>}
            />
            <OffsetPager
              offset={Number(offset) || 0}
              limit={PAGE_SIZE}
              total={total}
              onChange={(next) => setOffset(String(next))}
            />
          </>
        )}
      </Loaded>
      {opened && <DeliveryDialog delivery={opened} onClose={() => setOpenId(undefined)} />}
    </Card>
  );
}
