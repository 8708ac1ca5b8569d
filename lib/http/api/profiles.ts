import { routes } from "../routes";

export const profiles = routes();
