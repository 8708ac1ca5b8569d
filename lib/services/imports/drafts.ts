// An import from its upload until it is started.

import { v7 as uuid } from "uuid";
import { ConflictError, InputError } from "@/lib/model/errors";
import { type FileSurvey, type ImportKind, type ImportPlan, noCounts, type ReadingOptions } from "@/lib/model/import";
import type { Portrait } from "../portrait";
import { checkPlan } from "./check-plan";
import { defaultPlan } from "./default-plan";
import { declaredProperties } from "./property-types";
import { asJson, type Import, loadImport } from "./records";
import { IMPORT_JOB } from "./run";
import { type ScriptOptions, scriptPlan } from "./script-plan";
import { surveyFile } from "./survey";
import { storeUpload, uploadOf } from "./uploads";

export interface Upload {
  body: AsyncIterable<Uint8Array>;
  fileName: string;
  author: string;
  reading: ReadingOptions;
  configurationId?: string;
}

interface Planning {
  /** A person will see the result before anything is imported. */
  isReviewed: boolean;
  plan(survey: FileSurvey): Promise<ImportPlan>;
}

/** Stores a file, surveys and plans it, and starts it unless it is to be reviewed. Nothing is kept of one that fails. */
export async function receiveFile(portrait: Portrait, upload: Upload, planning: Planning): Promise<string> {
  const { db, clock } = portrait;
  const { body, reading, ...origin } = upload;
  const id = uuid();
  const createdAt = new Date(clock.now());
  await db.prisma.import.create({
    data: { id, ...origin, status: "uploading", counts: asJson(noCounts()), createdAt },
  });
  try {
    const file = await storeUpload(db, id, body);
    const survey = await surveyFile(uploadOf(db, { id, ...file }), reading, planning.isReviewed);
    const plan = await planning.plan(survey);
    const data = { ...file, survey: asJson(survey), plan: asJson(plan), status: "draft" };
    await db.prisma.import.update({ where: { id }, data });
    if (!planning.isReviewed) await startImport(portrait, id, plan);
    return id;
  } catch (error) {
    await db.prisma.import.deleteMany({ where: { id } });
    throw error;
  }
}

export function importByScript(portrait: Portrait, upload: Upload, options: ScriptOptions): Promise<string> {
  const plan = async (survey: FileSurvey) => scriptPlan(survey, await declaredProperties(portrait), options);
  return receiveFile(portrait, upload, { isReviewed: false, plan });
}

export function draftImport(
  portrait: Portrait,
  upload: Upload,
  kind: ImportKind,
  listId: string | null,
): Promise<string> {
  const plan = async (survey: FileSurvey) => ({
    ...defaultPlan(survey, kind, await declaredProperties(portrait)),
    listId,
  });
  return receiveFile(portrait, upload, { isReviewed: true, plan });
}

const alreadyStarted = () => new ConflictError("This import has already been started");

export async function loadDraft(portrait: Portrait, id: string): Promise<Import> {
  const draft = await loadImport(portrait, id);
  if (draft.status !== "draft") throw alreadyStarted();
  return draft;
}

type DraftChanges =
  { plan: ImportPlan; survey?: FileSurvey } | { plan: ImportPlan; status: "running"; startedAt: Date };

export async function changeDraft({ db }: Portrait, id: string, changes: DraftChanges): Promise<void> {
  const { count } = await db.prisma.import.updateMany({ where: { id, status: "draft" }, data: asJson(changes) });
  if (count === 0) throw alreadyStarted();
}

/** Reads the file in another way, or as the other kind, and proposes a new plan. */
export async function rereadDraft(portrait: Portrait, id: string, kind: ImportKind, reading?: ReadingOptions) {
  const draft = await loadDraft(portrait, id);
  const survey = reading ? await surveyFile(uploadOf(portrait.db, draft), reading, true) : draft.survey;
  const plan = { ...defaultPlan(survey, kind, await declaredProperties(portrait)), listId: draft.plan.listId };
  await changeDraft(portrait, id, { survey, plan });
  return { survey, plan };
}

export async function startImport(portrait: Portrait, id: string, plan: ImportPlan): Promise<void> {
  checkPlan(plan, (await loadDraft(portrait, id)).survey);
  if (plan.listId !== null && !(await portrait.catalog.latest()).get("userList", plan.listId)) {
    throw InputError.at(["list"], `There is no list "${plan.listId}"`);
  }
  await changeDraft(portrait, id, { plan, status: "running", startedAt: new Date(portrait.clock.now()) });
  await portrait.signals.send(IMPORT_JOB);
}
