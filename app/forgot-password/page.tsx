export { ForgotPassword as default } from "@/components/accounts/forgot-password";

export const metadata = { title: "Forgot your password" };
