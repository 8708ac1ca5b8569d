CREATE TABLE "imports" (
    "id" TEXT NOT NULL,
    "file_name" TEXT NOT NULL,
    "size" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "digest" TEXT NOT NULL DEFAULT '',
    "author" TEXT NOT NULL,
    "configuration_id" TEXT,
    "status" TEXT NOT NULL,
    "survey" JSONB,
    "plan" JSONB,
    "counts" JSONB NOT NULL,
    "rows_done" INTEGER NOT NULL DEFAULT 0,
    "error" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "started_at" TIMESTAMPTZ(3),
    "ended_at" TIMESTAMPTZ(3),

    CONSTRAINT "imports_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "import_chunks" (
    "import_id" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "import_chunks_pkey" PRIMARY KEY ("import_id","position")
);

CREATE TABLE "import_rejections" (
    "import_id" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "line" INTEGER NOT NULL,
    "message" TEXT NOT NULL,
    "cells" JSONB NOT NULL,

    CONSTRAINT "import_rejections_pkey" PRIMARY KEY ("import_id","position")
);

CREATE TABLE "import_matches" (
    "import_id" TEXT NOT NULL,
    "key" UUID NOT NULL,
    "profile_id" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "import_matches_pkey" PRIMARY KEY ("import_id","key")
);

CREATE TABLE "transfer_configurations" (
    "kind" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "body" JSONB NOT NULL,

    CONSTRAINT "transfer_configurations_pkey" PRIMARY KEY ("kind","id")
);

ALTER TABLE "import_chunks" ADD CONSTRAINT "import_chunks_import_id_fkey" FOREIGN KEY ("import_id") REFERENCES "imports"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "import_rejections" ADD CONSTRAINT "import_rejections_import_id_fkey" FOREIGN KEY ("import_id") REFERENCES "imports"("id") ON DELETE CASCADE ON UPDATE CASCADE;
