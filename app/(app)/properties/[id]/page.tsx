export { PropertyPage as default } from "@/components/properties/property-page";

export const metadata = { title: "Property" };
