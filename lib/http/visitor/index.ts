import { routes } from "../routes";

export const visitor = routes();

/** Whether the server should hand this path straight to the API, past Next. */
export const isVisitorPath = (path: string) =>
  /^(\/cxs)?\/(context\.js(on)?|eventcollector)\/?$|^(\/cxs)?\/client\/|^\/tracker\//.test(path);
