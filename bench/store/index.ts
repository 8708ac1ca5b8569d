import { setTimeout as sleep } from "node:timers/promises";
import sql, { raw } from "sql-template-tag";
import { type Database, openDatabase, type Queryable } from "@/lib/db/database";
import { migrate } from "@/lib/db/migrate";
import { BUNDLE_FORMAT } from "@/lib/services/exports/bundle";
import { call } from "../api";
import { type Server, startPortrait } from "../processes";
import { DEFINITIONS } from "./definitions";
import { fillWithPeople } from "./people";

export interface Store {
  people: number;
  db: Database;
}

/** A store, and the Portrait that serves it. */
export interface Served extends Store {
  server: Server;
}

const LOOK_AGAIN_MS = 20;

export async function untilRebuilt(db: Queryable): Promise<void> {
  while ((await db.query(sql`SELECT FROM rebuilds LIMIT 1`)).length > 0) await sleep(LOOK_AGAIN_MS);
}

/** Saves definitions through the API, and waits until every segment and score is worked out. */
export async function saveAll({ server, db }: Served, definitions: object[]): Promise<void> {
  await call(server, "/api/imports/definitions", { format: BUNDLE_FORMAT, definitions });
  await untilRebuilt(db);
}

export async function withPortrait<Result>({ db }: Store, use: (server: Server) => Promise<Result>): Promise<Result> {
  const server = await startPortrait(db.url);
  return use(server).finally(server.stop);
}

/** Leaves nothing for PostgreSQL to catch up on while something else is measured. */
export async function settle({ db }: Store): Promise<void> {
  await db.query(sql`VACUUM ANALYZE`);
  await db.query(sql`CHECKPOINT`);
}

/** The databases of one PostgreSQL. A store is built once, and every measurement that writes gets a copy of it. */
export class Stores {
  private readonly admin: Database;
  private copies = 0;

  constructor(private readonly url: string) {
    this.admin = openDatabase(url, () => {});
  }

  /** Builds the store unless an earlier run has. */
  async build(people: number): Promise<void> {
    const name = `people_${people}`;
    if ((await this.admin.query(sql`SELECT FROM pg_database WHERE datname = ${name}`)).length > 0) return;
    console.log(`Building a store of ${people.toLocaleString("en")} profiles`);
    const store = await this.create("unfinished", "template0", people);
    await fillWithPeople(store.db, people);
    await settle(store);
    await withPortrait(store, (server) => saveAll({ server, ...store }, DEFINITIONS));
    await settle(store);
    await store.db.close();
    await this.admin.query(raw(`ALTER DATABASE unfinished RENAME TO ${name}`));
  }

  /** With no people, an empty store. */
  async withCopy<Result>(people: number, use: (store: Store) => Promise<Result>): Promise<Result> {
    const name = `copy_${this.copies++}`;
    const store = await this.create(name, people === 0 ? "template0" : `people_${people}`, people);
    try {
      return await use(store);
    } finally {
      await store.db.close();
      await this.drop(name);
    }
  }

  close = () => this.admin.close();

  private drop = (name: string) => this.admin.query(raw(`DROP DATABASE IF EXISTS ${name} WITH (FORCE)`));

  private async create(name: string, template: string, people: number): Promise<Store> {
    await this.drop(name);
    await this.admin.query(raw(`CREATE DATABASE ${name} TEMPLATE ${template} STRATEGY FILE_COPY`));
    const db = openDatabase(new URL(`/${name}`, this.url).href, () => {});
    await migrate(db);
    return { people, db };
  }
}
