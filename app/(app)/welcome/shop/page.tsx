export { ShopPage as default } from "@/components/sample-shop/shop-page";

export const metadata = { title: "Sample shop" };
