import { routes } from "../routes";

export const account = routes();
