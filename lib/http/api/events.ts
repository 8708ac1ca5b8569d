import { routes } from "../routes";

export const events = routes();
