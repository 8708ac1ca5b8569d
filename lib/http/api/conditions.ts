import { routes } from "../routes";

export const conditions = routes();
