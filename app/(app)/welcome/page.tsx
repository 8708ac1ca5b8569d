export { WelcomePage as default } from "@/components/welcome/welcome-page";

export const metadata = { title: "Get started" };
