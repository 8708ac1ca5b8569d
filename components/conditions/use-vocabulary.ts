import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/components/api/client";
import { BARE_VOCABULARY, type Vocabulary } from "@/lib/conditions/vocabulary";

export const useVocabularyQuery = () =>
  useQuery<Vocabulary>({
    queryKey: ["vocabulary"],
    queryFn: () => unwrap(api.conditions.vocabulary.$get()),
    staleTime: 30_000,
  });

/** Until the workspace's own has come, one that makes names from identifiers. */
export const useVocabulary = (): Vocabulary => useVocabularyQuery().data ?? BARE_VOCABULARY;
