import { routes } from "../routes";

export const open = routes();
