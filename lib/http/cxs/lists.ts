import { metadata } from "@/lib/model/item";
import { mapList, partialList } from "@/lib/model/query";
import { searchDefinitions } from "@/lib/services/search/definitions";
import { EVERYTHING } from "@/lib/services/search/search";
import { definitionRoutes, metadataOf } from "./definitions";
import { get, READ } from "./operation";

const shared = definitionRoutes("/lists", "userList", "list");

export const lists = [
  get("/lists", { ...READ, summary: "List every list's metadata", returns: partialList(metadata) }, async (call) =>
    mapList(await searchDefinitions(call.portrait, "userList", EVERYTHING), metadataOf),
  ),
  shared.save,
  shared.read,
  shared.delete,
  shared.query,
  { ...shared.listPage, path: "/userList" },
];
