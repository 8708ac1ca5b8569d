import { routes } from "../routes";

export const lists = routes();
