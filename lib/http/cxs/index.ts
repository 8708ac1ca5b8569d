import { can } from "../access";
import { apiDocument } from "../openapi";
import { importExport } from "./import-export";
import { mount } from "./operation";
import { RESOURCES } from "./resources";

/** The routes of Unomi's API that need credentials. */
export const cxs = mount(Object.values(RESOURCES).flat())
  .route("/", importExport)
  .get("/openapi.json", can("definitions:read"), (c) => c.json(apiDocument()));
