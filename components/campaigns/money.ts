import { formatNumber } from "@/components/ui/format";

/** "€1,200", "$3.75", or a bare number without a currency. */
export function formatMoney(amount: number, currency?: string | null): string {
  if (!currency) return formatNumber(amount);
  const format = new Intl.NumberFormat("en", { style: "currency", currency, trailingZeroDisplay: "stripIfInteger" });
  return format.format(amount);
}
