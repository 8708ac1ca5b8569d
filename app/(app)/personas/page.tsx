export { PersonasPage as default } from "@/components/personas/personas-page";

export const metadata = { title: "Personas" };
