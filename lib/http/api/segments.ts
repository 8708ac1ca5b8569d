import { routes } from "../routes";

export const segments = routes();
