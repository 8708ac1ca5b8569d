import ipaddr from "ipaddr.js";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

function parseRange(range: string): [Address, number] {
  if (range.includes("/")) return ipaddr.parseCIDR(range);
  const address = ipaddr.process(range);
  return [address, address.kind() === "ipv4" ? 32 : 128];
}

/** Whether the text is an IP address, or a range such as 10.0.0.0/8. */
export const isAddressRange = (text: string) => ipaddr.isValid(text) || ipaddr.isValidCIDR(text);

/** Behind a proxy this is asked with every tracking request, so each list is read once. */
const parsedLists = new WeakMap<readonly string[], [Address, number][]>();

export function isInRanges(address: string, ranges: readonly string[]): boolean {
  if (ranges.length === 0) return false;
  if (ranges.includes(address)) return true;
  if (!ipaddr.isValid(address)) return false;
  const list = parsedLists.get(ranges) ?? ranges.map(parseRange);
  parsedLists.set(ranges, list);
  const parsed = ipaddr.process(address);
  return list.some(([start, bits]) => start.kind() === parsed.kind() && parsed.match(start, bits));
}
