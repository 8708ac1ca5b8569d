export { NewRulePage as default } from "@/components/rules/rule-page";

export const metadata = { title: "New rule" };
