import {
  ClipboardCopy,
  GitMerge,
  ListPlus,
  type LucideIcon,
  Mail,
  Pencil,
  Plus,
  Puzzle,
  Webhook,
  Zap,
} from "lucide-react";
import type { Properties } from "@/lib/model/json";

// A form is drawn from its action's definition. This only adds polish to the built-in ones.

interface Look {
  icon: LucideIcon;
  /** The parameters that few people need, which are folded away. */
  more?: string[];
  /** Those that hold names with a value each. */
  pairs?: string[];
  /** What a new one starts with. */
  start?: Properties;
  /** In place of the help written for those who use the API. */
  hints?: Record<string, string>;
}

const LOOKS = new Map(
  Object.entries<Look>({
    setPropertyAction: { icon: Pencil, start: { setPropertyStrategy: "alwaysSet" } },
    incrementPropertyAction: {
      icon: Plus,
      more: ["storeInSession"],
      hints: { propertyName: "", propertyTarget: "A field of the event’s target. Without one, 1 is added." },
    },
    addToListsAction: { icon: ListPlus },
    sendMailAction: {
      icon: Mail,
      more: ["from", "cc", "bcc", "notificationType", "notificationTypeId"],
      hints: { template: "Plain text, or HTML", requiredConsent: "" },
    },
    webhookAction: { icon: Webhook, more: ["method", "headers", "secret"], pairs: ["headers"] },
    sendEventAction: { icon: Zap, more: ["eventTarget"], pairs: ["eventProperties", "eventTarget"] },
    copyPropertiesAction: {
      icon: ClipboardCopy,
      more: ["setPropertyStrategy", "mandatoryPropTypeSystemTag"],
      hints: { rootProperty: "" },
    },
    mergeProfilesOnPropertyAction: {
      icon: GitMerge,
      more: ["mergeProfilePropertyName", "forceEventProfileAsMaster"],
      start: { mergeProfilePropertyName: "mergeIdentifier", mergeProfilePropertyValue: "eventProperty::" },
    },
  }),
);

export const lookOf = (type: string): Look => LOOKS.get(type) ?? { icon: Puzzle };

export const hasOwnLook = (type: string) => LOOKS.has(type);

export const CHOICE_LABELS = new Map(
  Object.entries({
    alwaysSet: "Replace it",
    setIfMissing: "Keep the existing value",
    addValue: "Add to its list of values",
    addValues: "Add several to its list of values",
    removeValue: "Take this value out of it",
    removeValues: "Take several values out of it",
    remove: "Clear it",
  }),
);
