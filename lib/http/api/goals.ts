import { routes } from "../routes";

export const goals = routes();
