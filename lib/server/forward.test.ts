import { expect, onTestFinished, test, vi } from "vitest";
import * as apiRoute from "@/app/api/[...path]/route";
import * as cxsRoute from "@/app/cxs/[...path]/route";
import { openTestPortrait } from "@/test/portrait";

test("Next's route files answer from the server's runtime", async () => {
  const { app, close } = await openTestPortrait();
  onTestFinished(close);
  vi.stubGlobal("portraitRuntime", app);
  expect(await (await apiRoute.GET(new Request("http://localhost/api/health"))).json()).toEqual({ status: "ok" });
  expect((await cxsRoute.POST(new Request("http://localhost/cxs/rules", { method: "POST" }))).status).toBe(401);
});
