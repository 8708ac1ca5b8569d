import { Compass, Lock } from "lucide-react";
import { ButtonLink } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { EmptyState, ErrorState } from "@/components/ui/states";

interface MissingPageProps {
  /** What was looked for, as in "segment". */
  what?: string;
  back?: { label: string; href: string };
}

export function MissingPage({ what = "page", back = { label: "Go to the overview", href: "/" } }: MissingPageProps) {
  return (
    <Page title="Not found">
      <EmptyState
        icon={Compass}
        title={`There is no such ${what}`}
        action={<ButtonLink href={back.href}>{back.label}</ButtonLink>}
      >
        It may have been deleted, or the link may be mistyped.
      </EmptyState>
    </Page>
  );
}

export function ForbiddenPage({ title }: { title: string }) {
  return (
    <Page title={title}>
      <EmptyState
        icon={Lock}
        title="Your role cannot use this page"
        action={<ButtonLink href="/">Go to the overview</ButtonLink>}
      >
        An administrator can change your role.
      </EmptyState>
    </Page>
  );
}

export function CrashedPage({ error, reset }: { error: Error; reset(): void }) {
  return (
    <Page title="Something went wrong">
      <ErrorState error={error} onRetry={reset} />
    </Page>
  );
}
