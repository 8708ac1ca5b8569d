import { routes } from "../routes";

export const snippet = routes();
