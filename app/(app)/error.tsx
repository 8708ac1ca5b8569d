"use client";

export { CrashedPage as default } from "@/components/shell/lost-pages";
