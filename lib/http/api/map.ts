import { routes } from "../routes";

export const map = routes();
