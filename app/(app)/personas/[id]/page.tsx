export { PersonaPage as default } from "@/components/personas/persona-page";

export const metadata = { title: "Persona" };
