import { routes } from "../routes";

export const workspace = routes();
