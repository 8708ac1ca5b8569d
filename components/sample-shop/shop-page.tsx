"use client";

import { useQuery } from "@tanstack/react-query";
import clsx from "clsx";
import { Circle, CircleCheck, Store } from "lucide-react";
import { api, unwrap } from "@/components/api/client";
import { EventTrace } from "@/components/events/event-trace";
import { displayName, knownName, profileHref } from "@/components/profiles/identity";
import { ProfilePanel } from "@/components/profiles/panel/profile-panel";
import { type PersonDetail, usePerson } from "@/components/profiles/queries";
import { Timeline } from "@/components/profiles/timeline/timeline";
import { Avatar } from "@/components/ui/avatar";
import { ButtonLink } from "@/components/ui/button";
import { Page, PanelSection } from "@/components/ui/page";
import { EmptyState, Loaded } from "@/components/ui/states";
import { useSample } from "@/components/welcome/use-sample";
import { GET_STARTED } from "@/components/welcome/welcome-page";
import { Storefront } from "./storefront";
import { type Shelf, useShopper } from "./use-shopper";

const HEADER = { title: "Sample shop", parent: GET_STARTED };

const THINGS_TO_TRY: [text: string, isDone: (segments: string[]) => boolean][] = [
  ["Look at something for camping", (segments) => segments.includes("sample-campers")],
  [
    "Put it in the cart",
    (segments) => segments.includes("sample-cart-abandoners") || segments.includes("sample-recent-buyers"),
  ],
  ["Place the order", (segments) => segments.includes("sample-recent-buyers")],
  ["Subscribe to the newsletter", (segments) => segments.includes("sample-newsletter-subscribers")],
];

function You({ person }: { person: PersonDetail }) {
  const { profile } = person;
  return (
    <>
      <PanelSection>
        <div className="flex items-center gap-2.5">
          <Avatar size="lg" name={knownName(profile)} />
          <div className="min-w-0 grow">
            <p className="text-muted text-xs">You, as Portrait sees you</p>
            <p className="truncate font-semibold">{displayName(profile)}</p>
          </div>
          <ButtonLink size="sm" href={profileHref(profile.itemId)} aria-label="Open your profile">
            Open
          </ButtonLink>
        </div>
      </PanelSection>
      <PanelSection title="Try this">
        <ul className="flex flex-col gap-2">
          {THINGS_TO_TRY.map(([text, isDone]) => {
            const done = isDone(profile.segments);
            return (
              <li key={text} className={clsx("flex items-center gap-2", done && "text-muted")}>
                {done ? <CircleCheck className="text-green" /> : <Circle className="text-faint" />}
                {text}
                {done && <span className="sr-only">: done</span>}
              </li>
            );
          })}
        </ul>
      </PanelSection>
      <ProfilePanel person={person} />
    </>
  );
}

function Visit({ shelves }: { shelves: Shelf[] }) {
  const shopper = useShopper();
  const { profileId } = shopper;
  const query = usePerson(profileId);
  return (
    <Page {...HEADER} panel={<Loaded query={query}>{(person) => <You person={person} />}</Loaded>}>
      <Storefront shelves={shelves} shopper={shopper} segments={query.data?.profile.segments ?? []} />
      {profileId && <Timeline profileId={profileId} />}
      <EventTrace />
    </Page>
  );
}

const CLOSED = (
  <EmptyState
    icon={Store}
    title="The sample shop is not loaded"
    action={
      <ButtonLink variant="primary" href={GET_STARTED.href}>
        Get started
      </ButtonLink>
    }
  >
    Once it is, you can click around in it here and watch your own profile grow.
  </EmptyState>
);

export function ShopPage() {
  const sample = useSample();
  const shelves = useQuery({
    queryKey: ["shelves"],
    queryFn: () => unwrap(api.sample.shelves.$get()),
    staleTime: "static",
  });
  const isOpen = sample.data?.status === "ready";
  if (isOpen && shelves.data) return <Visit shelves={shelves.data} />;
  return (
    <Page {...HEADER}>
      <Loaded<unknown> query={isOpen ? shelves : sample}>{() => CLOSED}</Loaded>
    </Page>
  );
}
