import { prepare } from "@/scripts/steps.js";
import { startTestPostgres } from "@/test/postgres";

export default async function setUp() {
  await prepare("all");
  return startTestPostgres();
}
