import { routes } from "../routes";

export const rules = routes();
