import { METRICS_TYPE, readMetrics } from "@/lib/services/system/metrics";
import { systemStatus } from "@/lib/services/system/status";
import { can } from "../access";
import { routes } from "../routes";

export const system = routes()
  .get("/", can("workspace:manage"), async (c) => c.json(await systemStatus(c.var.portrait)))
  // Only counts and times, so that a monitoring system needs no more than a viewer's key.
  .get("/metrics", can("definitions:read"), async (c) =>
    c.body(await readMetrics(c.var.portrait), 200, { "Content-Type": METRICS_TYPE }),
  );
