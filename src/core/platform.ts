/** A file that is open for writing, with no buffer. */
export interface WritableFile {
  /** Writes all of the first `length` bytes, at the end or at a position. */
  write(bytes: Uint8Array, length: number, position?: number): void;
  close(): void;
}

/** What differs between the runtimes that an app can run in. */
export interface Platform {
  /** An environment variable. */
  variable(name: string): string | undefined;
  /** Whether someone sits at the default backend. */
  hasTerminal(): boolean;
  /** A file's bytes, or only the first `limit` of them. */
  readFile(path: string | URL, limit?: number): Uint8Array;
  /** Creates or empties a file. `mode` is its Unix permissions. */
  createFile(path: string | URL, mode: number): WritableFile;
  /** A path in the one spelling that all of its spellings share. */
  resolvePath(path: string): string;
  /** Writes to the standard output. */
  print(text: string): void;
  /** Writes to the standard error stream, and resolves when the text is out. */
  printError(text: string): Promise<void>;
  /** Ends the process. */
  exit(status: number): void;
  /** Calls back when the process ends. It returns the function that stops that. */
  onExit(callback: () => void): () => void;
  /** Resolves once promises and I/O have had a turn. */
  nextTurn(): Promise<void>;
}
