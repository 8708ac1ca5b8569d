import { routes } from "../routes";

export const personas = routes();
