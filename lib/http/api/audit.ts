import { routes } from "../routes";

export const audit = routes();
