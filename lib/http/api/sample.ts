import { routes } from "../routes";

export const sample = routes();
