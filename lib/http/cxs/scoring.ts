import { z } from "zod";
import { storableText } from "@/lib/model/json";
import { saveDefinition } from "@/lib/services/definitions/save";
import { readText } from "../input";
import { classifierRoutes } from "./classifiers";
import { put, WRITE } from "./operation";

const form = z.object({ scoringName: z.string().optional(), scoringDescription: z.string().optional() });

export const scoring = [
  ...classifierRoutes("/scoring", "scoring", "scoring plan"),
  put(
    "/scoring/:scope/:id",
    {
      ...WRITE,
      summary: "Create an empty scoring plan",
      takes: { mediaType: "application/x-www-form-urlencoded", schema: form },
    },
    async ({ portrait, actor, params, c }) => {
      const fields = [...new URLSearchParams(await readText(c))].map(([name, value]) => [name, storableText(value)]);
      const { scoringName: name, scoringDescription: description } = form.parse(Object.fromEntries(fields));
      await saveDefinition(portrait, "scoring", { metadata: { ...params, name, description } }, { author: actor.name });
    },
  ),
];
