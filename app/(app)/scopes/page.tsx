export { ScopesPage as default } from "@/components/scopes/scopes-page";

export const metadata = { title: "Scopes" };
