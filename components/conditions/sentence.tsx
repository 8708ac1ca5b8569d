"use client";

import { Skeleton } from "@/components/ui/states";
import type { Place } from "@/lib/conditions/condition-type";
import { describe } from "@/lib/conditions/describe";
import { BARE_VOCABULARY } from "@/lib/conditions/vocabulary";
import { useVocabularyQuery } from "./use-vocabulary";

/** A condition in words, as plain text. */
export function Sentence({ condition, place }: { condition: unknown; place?: Place }) {
  const { data = BARE_VOCABULARY, isPending } = useVocabularyQuery();
  return isPending ? <Skeleton className="h-3.5 w-48 max-w-full" /> : describe(condition, data, place);
}
