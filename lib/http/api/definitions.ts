import { routes } from "../routes";

export const definitions = routes();
