import { routes } from "../routes";

export const search = routes();
