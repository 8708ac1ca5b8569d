-- CreateTable
CREATE TABLE "processes" (
    "id" TEXT NOT NULL,
    "seen_at" TIMESTAMPTZ(3) NOT NULL,
    "report" JSONB NOT NULL,

    CONSTRAINT "processes_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "moves" (
    "source" TEXT NOT NULL,
    "progress" JSONB NOT NULL,

    CONSTRAINT "moves_pkey" PRIMARY KEY ("source")
);

-- CreateTable
CREATE TABLE "move_problems" (
    "source" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "reason" TEXT NOT NULL,

    CONSTRAINT "move_problems_pkey" PRIMARY KEY ("source","kind","id")
);
