import { routes } from "../routes";

export const imports = routes();
