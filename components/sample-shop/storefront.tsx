import { Check, Mountain, ShoppingCart } from "lucide-react";
import { type FormEvent, useState } from "react";
import { Button } from "@/components/ui/button";
import { Input } from "@/components/ui/input";
import { EmptyState } from "@/components/ui/states";
import { euros, Picture, ProductGrid, ProductView } from "./products";
import type { Shelf, Shopper } from "./use-shopper";

function Cart({ shopper }: { shopper: Shopper }) {
  const [hasOrdered, setHasOrdered] = useState(false);
  const { cart } = shopper;
  if (hasOrdered) return <EmptyState icon={Check} tone="green" title="Thank you for your order" />;
  if (cart.length === 0) return <EmptyState icon={ShoppingCart} title="Your cart is empty" />;
  const order = () => {
    shopper.order();
    setHasOrdered(true);
  };
  return (
    <div className="mx-auto flex max-w-md flex-col gap-2.5">
      {cart.map((product, index) => (
        <div key={index} className="flex items-center gap-3">
          <Picture product={product} className="size-10" />
          <span className="grow font-medium">{product.name}</span>
          <span className="tabular-nums">{euros(product.price)}</span>
        </div>
      ))}
      <div className="flex items-center justify-between border-t pt-3">
        <strong>Total {euros(cart.reduce((total, { price }) => total + price, 0))}</strong>
        <Button variant="primary" onClick={order}>
          Place the order
        </Button>
      </div>
    </div>
  );
}

function Newsletter({ shopper }: { shopper: Shopper }) {
  const [isSent, setIsSent] = useState(false);
  function subscribe(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    shopper.take(
      { kind: "subscribe", firstName: String(fields.get("firstName")), email: String(fields.get("email")) },
      { onSuccess: () => setIsSent(true) },
    );
  }
  return (
    <form
      aria-label="Newsletter"
      onSubmit={subscribe}
      className="flex min-h-14.5 flex-wrap items-center gap-2 border-t px-5 py-3"
    >
      <p role="status" className="grow text-ink-soft">
        {isSent ? "You are on the list. The shop sends no mail." : "News from the trail"}
      </p>
      {!isSent && (
        <>
          <Input required name="firstName" aria-label="First name" placeholder="First name" className="w-32" />
          <Input required name="email" type="email" aria-label="Email" placeholder="you@example.com" className="w-48" />
          <Button type="submit">Subscribe</Button>
        </>
      )}
    </form>
  );
}

/** The first that fits is shown: the shop personalizes as a real site would. */
const GREETINGS = [
  { segment: "sample-cart-abandoners", text: "Still thinking it over? Delivery is on us today." },
  { segment: "sample-big-spenders", text: "Welcome to the loyalty club." },
  { segment: "sample-recent-buyers", text: "Good to see you again." },
  { segment: "sample-campers", text: "Sleep under the stars this weekend." },
];

interface StorefrontProps {
  shelves: Shelf[];
  shopper: Shopper;
  segments: string[];
}

function Contents({ shelves, shopper, segments }: StorefrontProps) {
  const { path } = shopper;
  if (path === "/cart") return <Cart shopper={shopper} />;
  const product = shelves.flatMap(({ products }) => products).find((each) => each.path === path);
  if (product) return <ProductView product={product} shopper={shopper} />;
  const shelf = shelves.find((each) => each.path === path);
  const greeting = GREETINGS.find(({ segment }) => segments.includes(segment))?.text ?? "Gear for the long way round.";
  return (
    <>
      <h2 className="mb-4 font-semibold text-xl tracking-tight">{shelf?.name ?? greeting}</h2>
      <ProductGrid
        shopper={shopper}
        products={shelf?.products ?? shelves.flatMap(({ products }) => products.slice(-1))}
      />
    </>
  );
}

export function Storefront(props: StorefrontProps) {
  const { shelves, shopper } = props;
  const leadTo = (path: string) =>
    ({
      size: "sm",
      variant: shopper.path === path ? "soft" : "ghost",
      "aria-current": shopper.path === path ? "page" : undefined,
      onClick: () => shopper.open(path),
    }) as const;
  return (
    <section aria-label="The shop" className="overflow-clip rounded-xl border border-line-strong bg-surface">
      <div className="border-b bg-subtle px-3 py-1.5">
        <p className="mx-auto max-w-sm truncate rounded-md bg-surface px-3 py-1 text-center text-muted text-xs">
          shop.example.com{shopper.path}
        </p>
      </div>
      <nav aria-label="Shop" className="flex flex-wrap items-center gap-1 border-b px-3 py-2">
        <Button {...leadTo("/")} variant="ghost" icon={Mountain} className="mr-3 font-semibold text-ink!">
          Long Way Round
        </Button>
        {shelves.map(({ path, name }) => (
          <Button key={path} {...leadTo(path)}>
            {name}
          </Button>
        ))}
        <Button {...leadTo("/cart")} icon={ShoppingCart} className="ml-auto">
          Cart ({shopper.cart.length})
        </Button>
      </nav>
      <div className="min-h-58 p-5">
        <Contents key={shopper.path} {...props} />
      </div>
      <Newsletter shopper={shopper} />
    </section>
  );
}
