CREATE TABLE "totals" (
    "key" TEXT NOT NULL,
    "value" JSONB NOT NULL,
    "epoch" INTEGER NOT NULL,
    "counted_at" TIMESTAMPTZ(3) NOT NULL,
    "took_ms" INTEGER NOT NULL,

    CONSTRAINT "totals_pkey" PRIMARY KEY ("key")
);
