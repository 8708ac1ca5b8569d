import { routes } from "../routes";

export const exportRoutes = routes();
