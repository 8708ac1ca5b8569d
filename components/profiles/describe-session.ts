import { formatDuration } from "@/components/ui/format";
import { own, type Properties } from "@/lib/model/json";

export interface SessionContent {
  duration: number;
  properties: Properties;
}

function joined({ properties }: SessionContent, names: string[], separator: string): string {
  const values = names.map((name) => own(properties, name));
  return values.filter((value) => typeof value === "string" && value !== "").join(separator);
}

/** "Firefox on macOS" */
export const deviceOf = (session: SessionContent) => joined(session, ["userAgentName", "operatingSystemName"], " on ");

/** "Lyon, France" */
export const sessionPlace = (session: SessionContent) => joined(session, ["sessionCity", "sessionCountryName"], ", ");

/** The site that sent the visitor. */
export function referrerOf(session: SessionContent): string {
  const address = joined(session, ["referringURL"], "");
  return URL.canParse(address) ? new URL(address).hostname.replace(/^www\./, "") : address;
}

/** "session of 12 minutes · Firefox on macOS · from example.com" */
export function describeSession(session: SessionContent): string {
  const length = session.duration >= 1000 ? `session of ${formatDuration(session.duration)}` : "brief session";
  const referrer = referrerOf(session);
  return [length, deviceOf(session), sessionPlace(session), referrer && `from ${referrer}`].filter(Boolean).join(" · ");
}
