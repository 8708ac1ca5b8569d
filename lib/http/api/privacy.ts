import { retention } from "@/lib/model/retention";
import { downloadPerson } from "@/lib/services/privacy/download";
import { anonymisePerson, erasePerson } from "@/lib/services/privacy/forget";
import { previewRetention, readRetention, saveRetention } from "@/lib/services/privacy/retention";
import { can } from "../access";
import { download } from "../downloads";
import { jsonBody } from "../input";
import { routes } from "../routes";

export const privacy = routes()
  .get("/profiles/:id/download", can("profiles:export"), async (c) =>
    download(c, "personal-data.json", await downloadPerson(c.var.portrait, c.req.param("id"))),
  )
  .post("/profiles/:id/anonymise", can("profiles:erase"), async (c) => {
    await anonymisePerson(c.var.portrait, c.req.param("id"));
    return c.body(null, 204);
  })
  .delete("/profiles/:id", can("profiles:erase"), async (c) => {
    await erasePerson(c.var.portrait, c.req.param("id"));
    return c.body(null, 204);
  })
  .get("/retention", can("definitions:read"), async (c) => c.json(await readRetention(c.var.portrait)))
  .put("/retention", can("workspace:manage"), jsonBody(retention), async (c) =>
    c.json(await saveRetention(c.var.portrait, c.req.valid("json"))),
  )
  .post("/retention/preview", can("profiles:read"), jsonBody(retention), async (c) =>
    c.json(await previewRetention(c.var.portrait, c.req.valid("json"), c.req.raw.signal)),
  );
