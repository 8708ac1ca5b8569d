import { matchesSearch } from "@/components/ui/command";
import { fold } from "@/lib/conditions/fold";

/** The items that match, best first: the whole name, its start, the start of a word, anywhere, and last the `extra` text. */
export function ranked<Item>(
  items: readonly Item[],
  search: string,
  nameOf: (item: Item) => string,
  extraOf: (item: Item) => string = () => "",
): Item[] {
  const wanted = fold(search.trim());
  if (wanted === "") return [...items];
  const rankOf = (item: Item) => {
    const name = fold(nameOf(item));
    const tests = [name === wanted, name.startsWith(wanted), name.includes(` ${wanted}`), matchesSearch(name, wanted)];
    return [...tests, matchesSearch(`${name} ${extraOf(item)}`, wanted)].indexOf(true);
  };
  return items
    .map((item) => ({ item, rank: rankOf(item) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
