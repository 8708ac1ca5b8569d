export { ListPage as default } from "@/components/lists/list-page";

export const metadata = { title: "List" };
