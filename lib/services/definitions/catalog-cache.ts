import type { Queryable } from "@/lib/db/database";
import { readWorkspace, type WorkspaceState } from "@/lib/db/definitions";
import { Catalog } from "@/lib/engine/catalog/catalog";
import type { Plugin } from "@/lib/engine/plugin";

export interface Snapshot extends WorkspaceState {
  catalog: Catalog;
}

/** The compiled definitions of this process. They are compiled again only when the workspace's revision has moved. */
export class CatalogCache {
  private constructor(
    private readonly db: Queryable,
    /** As last read. Good enough for a write, whose commit fails if the epoch has moved on. */
    public cached: Snapshot,
  ) {}

  static async open(db: Queryable, plugins: Plugin[]): Promise<CatalogCache> {
    const { stored, ...state } = await readWorkspace(db);
    return new CatalogCache(db, {
      ...state,
      catalog: new Catalog({ stored: stored ?? [], timeZone: state.timeZone, plugins }),
    });
  }

  /** As stored now, whichever process saved last. */
  async snapshot(): Promise<Snapshot> {
    const { stored, ...state } = await readWorkspace(this.db, this.cached.revision);
    if (state.epoch <= this.cached.epoch) return this.cached;
    const { catalog, revision } = this.cached;
    const isNew = stored && state.revision !== revision;
    this.cached = {
      ...state,
      catalog: isNew ? new Catalog({ ...catalog.source, stored, timeZone: state.timeZone }) : catalog,
    };
    return this.cached;
  }

  async latest(): Promise<Catalog> {
    return (await this.snapshot()).catalog;
  }
}
