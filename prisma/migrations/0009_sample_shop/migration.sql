CREATE TABLE "sample_shop" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "status" TEXT NOT NULL,
    "customers" INTEGER NOT NULL,
    "done" INTEGER NOT NULL DEFAULT 0,
    "started_at" TIMESTAMPTZ(3) NOT NULL,
    "definitions" JSONB NOT NULL,

    CONSTRAINT "sample_shop_pkey" PRIMARY KEY ("id")
);
