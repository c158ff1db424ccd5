// What the part of `dev` that builds hands to the part that runs, which may be in a page.
import type { FileTable } from '../file-table.ts';

/** A program as the body of an async function. It assigns to its top-level names, and does not declare them. */
export interface Program {
  /** Counts the builds. Stack traces know the program by it. */
  readonly serial: number;
  readonly code: string;
  readonly names: readonly string[];
  /** The names of its functions and imports, which hold no state. */
  readonly stateless: readonly string[];
}

/** Where in the user's source something happened, if that is known. */
export interface Place {
  /** Such as `rules.ts:12`. */
  readonly place?: string;
  /** The lines around that one. */
  readonly excerpt?: readonly string[];
}

/** An error, as it is shown. */
export interface Fault extends Place {
  readonly message: string;
}

/** The result of a build. */
export interface Update {
  readonly program?: Program;
  readonly fault?: Fault;
  /** The URLs of the files that were saved since the last one. */
  readonly saved: readonly string[];
  /** For a page: the files that the program loads, and the URL that they count from. */
  readonly carried?: { readonly table: FileTable; readonly base: string };
}

/** What a running program needs from outside. */
export interface Host {
  /** What a path that is a plain string counts from, as a URL. */
  readonly workingFolder: string;
  load(id: string): Promise<Record<string, unknown>>;
  /** Finds the place in the user's source that a stack trace points at. */
  locate(stack: string): Place | Promise<Place>;
  /** The program reads a file. */
  watch(url: URL): void;
  /** The program has ended, with an error or without. */
  ended(failed: boolean): void;
}

/** What stack traces call a program, before its serial. */
export const SCRIPT_NAME = 'runeframe-dev-';

/** The variable through which a program reaches its `Scope`. */
export const HOT = '__runeframe';
