import { routes } from "../routes";

export const welcome = routes();
