import { routes } from "../routes";

export const deliveries = routes();
