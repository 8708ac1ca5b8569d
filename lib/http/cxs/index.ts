import { can } from "../access";
import { apiDocument } from "../openapi";
import { mount } from "./operation";
import { RESOURCES } from "./resources";

/** The routes of Unomi's API that need credentials. */
export const cxs = mount(Object.values(RESOURCES).flat()).get("/openapi.json", can("definitions:read"), (c) =>
  c.json(apiDocument()),
);
