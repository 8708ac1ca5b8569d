export { ApiReference as default } from "@/components/reference/api-reference";

export const metadata = { title: "API reference" };
