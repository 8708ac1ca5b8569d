export { RulePage as default } from "@/components/rules/rule-page";

export const metadata = { title: "Rule" };
