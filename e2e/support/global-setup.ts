import { buildPages, buildServer } from "@/scripts/steps.js";
import { startTestPostgres } from "@/test/postgres";

export default async function setUp() {
  await buildServer();
  await buildPages();
  return startTestPostgres();
}
