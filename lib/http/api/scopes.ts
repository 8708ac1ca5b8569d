import { routes } from "../routes";

export const scopes = routes();
