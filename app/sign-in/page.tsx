export { SignIn as default } from "@/components/accounts/sign-in";

export const metadata = { title: "Sign in" };
