import { useMutation } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { useEffect, useState } from "react";
import { api, unwrap } from "@/components/api/client";
import type { ShopStep } from "@/lib/services/sample/visit";

export type Shelf = InferResponseType<typeof api.sample.shelves.$get>[number];
export type Product = Shelf["products"][number];

/** One visit to the shop. Each thing done is sent to Portrait, in the order it was done. */
export function useShopper() {
  const [visit] = useState(() => Date.now().toString(36));
  const [profileId, setProfileId] = useState<string>();
  const [path, open] = useState("/");
  const [cart, setCart] = useState<Product[]>([]);
  const { mutate: take } = useMutation({
    mutationFn: (step: ShopStep) => unwrap(api.sample.steps.$post({ json: { visit, step } })),
    onSuccess: (answer) => setProfileId(answer.profileId),
    scope: { id: "sample-shop" },
  });
  useEffect(() => take({ kind: "view", path }), [take, path]);

  return {
    profileId,
    path,
    cart,
    open,
    take,
    addToCart(product: Product) {
      setCart([...cart, product]);
      take({ kind: "addToCart", product: product.id });
    },
    order() {
      setCart([]);
      take({ kind: "purchase", products: cart.map(({ id }) => id) });
    },
  };
}

export type Shopper = ReturnType<typeof useShopper>;
