import { type Address, call } from "./api";
import { SCOPE } from "./site";
import { seconds, sendTraffic } from "./traffic/load";
import { checkStored } from "./traffic/verify";
import { Visitors } from "./traffic/visitors";

/** Unomi's search lags behind its writes. */
const [READ_BACK_TRIES, READ_BACK_PAUSE_SECONDS] = [4, 5];
/** The server's clock may be behind this one. */
const CLOCK_SLACK_MS = 60_000;

/** Sends traffic to any server that speaks Unomi's API, and says whether it stored all that it acknowledged. */
export async function loadOtherServer(server: Address, duration: number): Promise<boolean> {
  await call(server, "/cxs/scopes", { itemId: SCOPE, itemType: "scope", metadata: { id: SCOPE, name: SCOPE } });
  const [url, since] = [new URL(server.url), new Date(Date.now() - CLOCK_SLACK_MS)];
  const visitors = new Visitors(url, "unknown");
  const { perSecond, failures, p50, p99 } = await sendTraffic(url, visitors, { until: seconds(duration) });
  console.log(
    `${Math.round(perSecond)} requests a second, p50 ${p50.toFixed(1)} ms, p99 ${p99.toFixed(1)} ms, ${failures} failed`,
  );

  for (let tries = 1; ; tries++) {
    const { acknowledged, missing, doubled } = await checkStored(server, visitors, since);
    if (missing === 0 || tries === READ_BACK_TRIES) {
      console.log(`Of ${acknowledged} acknowledged events, ${missing} are missing and ${doubled} are stored twice`);
      return acknowledged > 0 && missing + doubled === 0;
    }
    await seconds(READ_BACK_PAUSE_SECONDS);
  }
}
