// The parts that the snippet uses of two packages that come without types.

declare module "apache-unomi-tracker" {
  type Properties = Record<string, unknown>;

  export interface TrackerEvent {
    eventType: string;
    properties?: Properties;
    flattenedProperties?: Properties;
  }

  export interface DigitalData {
    scope: string;
    page: { pageInfo: Properties; attributes: Properties };
    wemInitConfig: Properties;
    events: TrackerEvent[];
    personalizationCallback?: { personalization: unknown }[];
  }

  export interface Tracker {
    initTracker(digitalData: DigitalData): void;
    loadContext(skipEvents: boolean, invalidate: boolean, forceReload: boolean): void;
    ajax(request: { url: string; jsonData: Properties }): void;
    buildEvent(eventType: string, target: object | undefined, source: object): TrackerEvent;
    buildFormEvent(formName: string): TrackerEvent;
    buildTarget(id: string, type: string, properties?: Properties): object;
    buildSource(id: string, type: string): object;
    buildTargetPage(): object;
    buildSourcePage(): object;
  }

  export function useTracker(): Tracker;
}

declare module "es6-crawler-detect" {
  export class Crawler {
    isCrawler(userAgent: string): boolean;
  }
}
