import { routes } from "../routes";

export const team = routes();
