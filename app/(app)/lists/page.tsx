export { ListsPage as default } from "@/components/lists/lists-page";

export const metadata = { title: "Lists" };
