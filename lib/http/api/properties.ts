import { routes } from "../routes";

export const properties = routes();
