import clsx from "clsx";
import {
  Backpack,
  CookingPot,
  Flashlight,
  Footprints,
  Glasses,
  HardHat,
  type LucideIcon,
  Milk,
  Package,
  Ruler,
  Shirt,
  ShoppingCart,
  Snowflake,
  Tent,
  Umbrella,
  Wrench,
} from "lucide-react";
import { useState } from "react";
import { TONES } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import type { Product, Shopper } from "./use-shopper";

const PICTURES: Record<string, LucideIcon> = {
  "trail-jacket": Umbrella,
  "day-pack": Backpack,
  "ridge-boots": Footprints,
  "head-torch": Flashlight,
  "pocket-stove": CookingPot,
  "dome-tent": Tent,
  "steel-bottle": Milk,
  "repair-kit": Wrench,
  "gravel-helmet": HardHat,
  "merino-layer": Shirt,
  "ski-goggles": Glasses,
  "down-parka": Snowflake,
};
const BACKDROPS = { Hiking: TONES.green, Camping: TONES.orange, Cycling: TONES.violet, Winter: TONES.blue };

export const euros = new Intl.NumberFormat("en", { style: "currency", currency: "EUR" }).format;

export function Picture({ product, className }: { product: Product; className: string }) {
  const Icon = PICTURES[product.id] ?? Package;
  return (
    <span className={clsx("grid shrink-0 place-items-center rounded-lg", BACKDROPS[product.category], className)}>
      <Icon className="h-1/2 w-auto stroke-[1.25]" />
    </span>
  );
}

export function ProductGrid({ products, shopper }: { products: Product[]; shopper: Shopper }) {
  return (
    <ul className="grid grid-cols-2 gap-3.5 sm:grid-cols-4">
      {products.map((product) => (
        <li key={product.id}>
          <button
            type="button"
            className="w-full rounded-lg text-left hover:text-accent"
            onClick={() => shopper.open(product.path)}
          >
            <Picture product={product} className="h-28" />
            <span className="mt-2 flex flex-wrap justify-between gap-x-2">
              <span className="font-medium">{product.name}</span>{" "}
              <span className="text-muted tabular-nums">{euros(product.price)}</span>
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}

export function ProductView({ product, shopper }: { product: Product; shopper: Shopper }) {
  const [hasGuide, setHasGuide] = useState(false);
  const openGuide = () => {
    setHasGuide(true);
    shopper.take({ kind: "download", product: product.id });
  };
  return (
    <div className="flex flex-wrap items-center gap-6">
      <Picture product={product} className="h-48 w-64" />
      <div className="flex flex-col items-start gap-1">
        <p className="text-muted text-xs">{product.category}</p>
        <h2 className="font-semibold text-xl tracking-tight">{product.name}</h2>
        <p className="mb-3 tabular-nums">{euros(product.price)}</p>
        <div className="flex flex-wrap gap-2">
          <Button variant="primary" icon={ShoppingCart} onClick={() => shopper.addToCart(product)}>
            Add to cart
          </Button>
          <Button icon={Ruler} onClick={openGuide}>
            Size guide
          </Button>
        </div>
        <p role="status" className="mt-1 min-h-4 text-muted text-xs">
          {hasGuide && "Everything here comes in one size. Portrait noted a download."}
        </p>
      </div>
    </div>
  );
}
