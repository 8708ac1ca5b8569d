export { PropertiesPage as default } from "@/components/properties/properties-page";

export const metadata = { title: "Properties" };
