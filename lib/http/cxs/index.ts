import { routes } from "../routes";

export const cxs = routes();
