import type { ActionType } from "./action-type";
import { copyAllProperties, copyHeader, copyOneProperty, copyParameter, copyProperties } from "./copy-properties";
import { mergeOnProperty } from "./merge";
import { callWebhook, sendMail } from "./messages";
import { addToLists, evaluateAge, evaluateSegments, modifyConsent, recountPastEvents, sendEvent } from "./people";
import { countPageView, describeSession, noteVisitDates } from "./sessions";
import { incrementProperty, setProperty } from "./set-property";
import { updateProperties } from "./update-properties";

/** In the order in which the editor offers them. */
export const BUILT_IN_ACTION_TYPES: ActionType[] = [
  setProperty,
  incrementProperty,
  addToLists,
  sendMail,
  callWebhook,
  sendEvent,
  copyProperties,
  mergeOnProperty,
  copyHeader,
  copyParameter,
  copyOneProperty,
  copyAllProperties,
  updateProperties,
  modifyConsent,
  evaluateAge,
  evaluateSegments,
  recountPastEvents,
  describeSession,
  noteVisitDates,
  countPageView,
];
