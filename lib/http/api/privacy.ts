import { routes } from "../routes";

export const privacy = routes();
