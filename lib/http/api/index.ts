import { routes } from "../routes";
import { account, keys } from "./account";
import { audit } from "./audit";
import { bulkChanges } from "./bulk-changes";
import { campaigns } from "./campaigns";
import { conditions } from "./conditions";
import { definitions } from "./definitions";
import { deliveries } from "./deliveries";
import { events } from "./events";
import { exportRoutes } from "./exports";
import { goals } from "./goals";
import { imports } from "./imports";
import { lists } from "./lists";
import { mail } from "./mail";
import { map } from "./map";
import { overview } from "./overview";
import { personas } from "./personas";
import { privacy } from "./privacy";
import { profiles } from "./profiles";
import { properties } from "./properties";
import { rules } from "./rules";
import { sample } from "./sample";
import { scopes } from "./scopes";
import { scoring } from "./scoring";
import { segments } from "./segments";
import { system } from "./system";
import { team } from "./team";
import { workspace } from "./workspace";

/** The app's own routes. */
export const api = routes()
  .route("/account", account)
  .route("/keys", keys)
  .route("/conditions", conditions)
  .route("/definitions", definitions)
  .route("/segments", segments)
  .route("/profiles", profiles)
  .route("/events", events)
  .route("/lists", lists)
  .route("/properties", properties)
  .route("/scopes", scopes)
  .route("/overview", overview)
  .route("/bulk-changes", bulkChanges)
  .route("/privacy", privacy)
  .route("/imports", imports)
  .route("/exports", exportRoutes)
  .route("/deliveries", deliveries)
  .route("/rules", rules)
  .route("/map", map)
  .route("/goals", goals)
  .route("/campaigns", campaigns)
  .route("/scoring", scoring)
  .route("/personas", personas)
  .route("/sample", sample)
  .route("/team", team)
  .route("/mail", mail)
  .route("/audit", audit)
  .route("/system", system)
  .route("/workspace", workspace);

export type Api = typeof api;
