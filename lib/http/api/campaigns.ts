import { routes } from "../routes";

export const campaigns = routes();
