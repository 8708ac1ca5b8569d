export { ResetPassword as default } from "@/components/accounts/reset-password";

export const metadata = { title: "New password" };
