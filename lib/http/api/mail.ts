import { z } from "zod";
import { emailSchema } from "@/lib/services/accounts/users";
import {
  mailSettingsSchema,
  readMailSettings,
  removeMailSettings,
  saveMailSettings,
} from "@/lib/services/deliveries/mail-settings";
import { sendNow } from "@/lib/services/deliveries/send";
import { can } from "../access";
import { jsonBody } from "../input";
import { routes } from "../routes";

const canManage = can("workspace:manage");

const TEST_MAIL = { channel: "mail", subject: "A test from Portrait", html: "<p>Portrait can send mail.</p>" } as const;

export const mail = routes()
  .get("/", canManage, async (c) => c.json(await readMailSettings(c.var.portrait)))
  .put("/", canManage, jsonBody(mailSettingsSchema), async (c) => {
    await saveMailSettings(c.var.portrait, c.req.valid("json"));
    return c.json(await readMailSettings(c.var.portrait));
  })
  .delete("/", canManage, async (c) => {
    await removeMailSettings(c.var.portrait);
    return c.body(null, 204);
  })
  .post("/test", canManage, jsonBody(z.object({ to: emailSchema })), async (c) =>
    c.json(await sendNow(c.var.portrait, { ...TEST_MAIL, ...c.req.valid("json") })),
  );
