import { routes } from "../routes";

export const system = routes();
