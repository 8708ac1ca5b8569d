CREATE TABLE "bulk_changes" (
    "id" TEXT NOT NULL,
    "filter" JSONB NOT NULL,
    "change" JSONB NOT NULL,
    "author" TEXT NOT NULL,
    "cursor" TEXT NOT NULL DEFAULT '',
    "done" INTEGER NOT NULL DEFAULT 0,
    "total" INTEGER NOT NULL,
    "error" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "bulk_changes_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "property_edits" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "path" TEXT NOT NULL,
    "checksum" INTEGER NOT NULL,
    "author" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "property_edits_pkey" PRIMARY KEY ("profile_id", "path")
);
