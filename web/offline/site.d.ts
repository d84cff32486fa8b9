/** Defined by offline-files.js, which the build writes. Each file's name maps to its integrity digest. */
declare const SITE: { version: string; files: Record<string, string> };
