import { InputError } from "@/lib/model/errors";
import type { Portrait } from "@/lib/services/portrait";
import { authenticate } from "./access";
import { api } from "./api";
import { open } from "./api/open";
import { cxs } from "./cxs";
import { respondToError } from "./errors";
import { routes } from "./routes";
import { visitor } from "./visitor";

/** The whole API. Whatever is mounted after `authenticate` needs credentials. */
export function createApp(portrait: Portrait) {
  return routes()
    .use((c, next) => {
      c.set("portrait", portrait);
      if (c.req.url.includes("%00")) throw InputError.at([], "The address holds a NUL character");
      return next();
    })
    .route("/", visitor)
    .route("/api", open)
    .use(authenticate)
    .route("/cxs", cxs)
    .route("/api", api)
    .notFound((c) => c.json({ errorMessage: `There is no route ${c.req.method} ${c.req.path}` }, 404))
    .onError(respondToError);
}

export type App = ReturnType<typeof createApp>;
