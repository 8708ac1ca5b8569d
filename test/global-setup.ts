import { startTestPostgres } from "./postgres";

export default function setUp() {
  return startTestPostgres();
}
