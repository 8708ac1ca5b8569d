export { RulesPage as default } from "@/components/rules/rules-page";

export const metadata = { title: "Rules" };
