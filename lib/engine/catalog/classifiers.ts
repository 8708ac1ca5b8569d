import { movesWithTime } from "@/lib/conditions/fix-time";
import { fold } from "@/lib/conditions/fold";
import type { Path } from "@/lib/conditions/path";
import { eventTypesOf, historyNodesOf, profilePathsOf, scoresReadBy, segmentsReadBy } from "@/lib/conditions/reads";
import { allOf, filtersOf, type HistoryNode, isHistoryNode, type Node, nodesOf } from "@/lib/conditions/tree";
import type { Event } from "@/lib/model/event";
import { EventSieve } from "./event-sieve";

export type ClassifierKind = "segment" | "scoring";

/** A segment or a scoring plan: something whose result for each person is stored and kept current. */
export type ClassifierMeaning =
  | { kind: "segment"; id: string; condition: Node }
  | { kind: "scoring"; id: string; elements: { condition: Node; value: number }[] };

export type Classifier = ClassifierMeaning & {
  /** All its conditions in one tree, for asking what it reads. */
  reads: Node;
  history: HistoryNode[];
  /** Its tests of the profile, unless time moves one of them: while none changes its answer, neither does the whole. */
  steadyTests?: Node[];
  /** The segments and plans whose results it reads, and those that read its own. */
  needs: Classifier[];
  dependents: Classifier[];
  /** Its place in dependency order. */
  position: number;
};

export const scoreModifierPath = (planId: string): Path => ["systemProperties", "scoreModifiers", planId];

function profileTestsOf(node: Node): Node[] {
  if ("children" in node) return node.children.flatMap(profileTestsOf);
  if (node.kind === "not") return profileTestsOf(node.child);
  return isHistoryNode(node) ? [] : [node];
}

const isTimed = (node: Node) => node.kind === "compare" && node.comparison.tests.some(movesWithTime);

function link(meanings: ClassifierMeaning[]): Classifier[] {
  const classifiers = meanings.map((meaning): Classifier => {
    const reads =
      meaning.kind === "segment" ? meaning.condition : allOf(meaning.elements.map(({ condition }) => condition));
    const steadyTests = nodesOf(reads).some(isTimed) ? undefined : profileTestsOf(reads);
    return { ...meaning, reads, history: historyNodesOf(reads), steadyTests, needs: [], dependents: [], position: -1 };
  });
  const idsOf = (kind: ClassifierKind) => classifiers.flatMap((each) => (each.kind === kind ? [each.id] : []));
  const [segmentIds, planIds] = [idsOf("segment"), idsOf("scoring")];
  for (const classifier of classifiers) {
    const read = {
      segment: segmentsReadBy(classifier.reads, segmentIds),
      scoring: scoresReadBy(classifier.reads, planIds),
    };
    if (read.segment.length + read.scoring.length === 0) continue;
    classifier.needs = classifiers.filter(({ kind, id }) => read[kind].includes(id));
  }
  return classifiers;
}

/** Each classifier after those it needs. The members of a cycle have no such place and are left out. */
function inDependencyOrder(classifiers: Classifier[]): { ordered: Classifier[]; cycles: Classifier[][] } {
  const [ordered, cycles, trail]: [Classifier[], Classifier[][], Classifier[]] = [[], [], []];
  const seen = new Set<Classifier>();
  function visit(classifier: Classifier): void {
    if (trail.includes(classifier)) cycles.push(trail.slice(trail.indexOf(classifier)));
    if (seen.has(classifier)) return;
    seen.add(classifier);
    trail.push(classifier);
    classifier.needs.forEach(visit);
    trail.pop();
    if (!cycles.some((cycle) => cycle.includes(classifier))) ordered.push(classifier);
  }
  classifiers.forEach(visit);
  return { ordered, cycles };
}

function addTo<Value>(map: Map<string, Value[]>, key: string, value: Value): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

const pathKey = (path: Path) => (typeof path[1] === "string" ? `${path[0]}.${path[1]}` : String(path[0]));

export interface EventReader {
  classifier: Classifier;
  filter: Node;
}

/** The enabled segments and scoring plans, indexed by what they read so that a request evaluates only those it concerns. */
export class Classifiers {
  /** In dependency order. */
  readonly all: Classifier[];
  readonly cycles: Classifier[][];
  readonly sessionReaders: Classifier[];
  /** Those that tell people apart by their id, which no path shows. */
  readonly idReaders: Classifier[];
  private readonly byId = new Map<string, Classifier>();
  private readonly byPath = new Map<string, Classifier[]>();
  private readonly byField = new Map<string, Classifier[]>();
  private readonly byEventType: Map<string, EventSieve<EventReader>>;
  private readonly ofAnyEvent: EventReader[] = [];

  constructor(meanings: ClassifierMeaning[]) {
    const { ordered, cycles } = inDependencyOrder(link(meanings));
    this.all = ordered;
    this.cycles = cycles;
    const countsSessions = (node: HistoryNode) => node.kind === "count" && node.of === "session";
    this.sessionReaders = ordered.filter(({ history }) => history.some(countsSessions));
    this.idReaders = ordered.filter(({ reads }) =>
      nodesOf(reads).some(({ kind }) => kind === "ids" || kind === "bucket"),
    );

    const byEventType = new Map<string, EventReader[]>();
    for (const [position, classifier] of ordered.entries()) {
      classifier.position = position;
      this.byId.set(`${classifier.kind}:${classifier.id}`, classifier);
      for (const needed of classifier.needs) needed.dependents.push(classifier);
      const modifiers = classifier.kind === "scoring" ? [scoreModifierPath(classifier.id)] : [];
      for (const path of [...profilePathsOf(classifier.reads), ...modifiers]) {
        addTo(this.byPath, pathKey(path), classifier);
        addTo(this.byField, String(path[0]), classifier);
      }
      for (const filter of classifier.history.filter((node) => !countsSessions(node)).flatMap(filtersOf)) {
        const types = eventTypesOf(filter);
        if (!types) this.ofAnyEvent.push({ classifier, filter });
        for (const type of types ?? []) addTo(byEventType, type, { classifier, filter });
      }
    }
    this.byEventType = new Map(
      [...byEventType].map(([type, readers]) => [type, new EventSieve(readers, ({ filter }) => filter)]),
    );
  }

  get(kind: ClassifierKind, id: string): Classifier | undefined {
    return this.byId.get(`${kind}:${id}`);
  }

  /** Those that may read a path of the profile, judged by its first two steps. */
  readersOf(path: Path): Classifier[] {
    const field = String(path[0]);
    if (path.length < 2) return this.byField.get(field) ?? [];
    return [...(this.byPath.get(pathKey(path)) ?? []), ...(this.byPath.get(field) ?? [])];
  }

  readersOfEvent(event: Event): EventReader[] {
    return [...(this.byEventType.get(fold(event.eventType))?.for(event) ?? []), ...this.ofAnyEvent];
  }

  /** These and all that depend on them, in dependency order. */
  withDependents(classifiers: Iterable<Classifier>): Classifier[] {
    const reached = new Set(classifiers);
    for (const classifier of reached) for (const dependent of classifier.dependents) reached.add(dependent);
    return [...reached].sort((a, b) => a.position - b.position);
  }
}
