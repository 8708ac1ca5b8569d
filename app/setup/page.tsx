export { SetUp as default } from "@/components/accounts/set-up";

export const metadata = { title: "Set up" };
