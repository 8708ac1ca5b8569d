import { routes } from "../routes";

export const overview = routes();
