export { ScopePage as default } from "@/components/scopes/scope-page";

export const metadata = { title: "Scope" };
