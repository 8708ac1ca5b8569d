import { routes } from "../routes";

export const scoring = routes();
