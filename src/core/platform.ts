/** A file that is open for writing, with no buffer. */
export interface WritableFile {
  /** Writes all of the first `length` bytes, at the end or at a position. */
  write(bytes: Uint8Array, length: number, position?: number): void;
  close(): void;
}

/** An app's named texts, which outlive it. Calls take effect in the order in which they are made. */
export interface AppStorage {
  /** The text under a name, or undefined if there is none. */
  read(name: string): Promise<string | undefined>;
  /** Like `read`, but at once, and so ahead of any write that is still under way. With `previous`, like `readPrevious`. */
  readNow(name: string, previous?: boolean): string | undefined;
  /** The text that the last write replaced, or undefined if there is none. */
  readPrevious(name: string): Promise<string | undefined>;
  /** Stores a text. If that fails or the app is killed, the name still has a whole text. */
  write(name: string, text: string): Promise<void>;
  /**
   * Like `write`, or `remove` without a text, but only if the name has no text or the one that is expected. If it has
   * another, it gives that and changes nothing. With `keepPrevious`, a write leaves the previous text as it is.
   */
  swap(
    name: string,
    expected: string | undefined,
    text: string | undefined,
    keepPrevious?: boolean,
  ): Promise<string | undefined>;
  /** The names that have a text, sorted. */
  list(): Promise<string[]>;
  /** Removes a text and the one before it. A missing name is no error. */
  remove(name: string): Promise<void>;
}

/** Is asked for each file that the app reads, by the path that the app gave. Undefined leaves it to the platform. */
export type FileSupplier = (path: string | URL) => Uint8Array | undefined;

/** Follows the callbacks of the event loop. */
export interface CallbackWatcher<Owner> {
  /** Whose work is running. The callbacks that it sets going belong to the same. */
  owner(): Owner | undefined;
  before(owner: Owner | undefined): void;
  after(): void;
}

/** What differs between the runtimes that an app can run in. */
export interface Platform {
  /** An environment variable. */
  variable(name: string): string | undefined;
  /** Whether someone sits at the default backend. */
  hasTerminal(): boolean;
  /** A file's bytes, or only the first `limit` of them. */
  readFile(path: string | URL, limit?: number): Uint8Array;
  /** A file's bytes. A page fetches them, and so does Node for an `http:`, `https:` or `data:` URL. It refuses more than `most`. */
  loadFile(path: string | URL, most?: number): Promise<Uint8Array>;
  /** Puts a supplier in front of `readFile` and `loadFile`, the newest first. It returns the function that removes it. */
  supplyFiles(supplier: FileSupplier): () => void;
  /** Where an app keeps its saves: in the user's data folder, or in the browser's storage. */
  storage(appName: string): AppStorage;
  /** Creates or empties a file. `mode` is its Unix permissions: a file that exists loses any others. */
  createFile(path: string | URL, mode: number): WritableFile;
  /** A path in the one spelling that all of its spellings share. */
  resolvePath(path: string | URL): string;
  /** Keeps a chord such as `'f12'` from a browser that has a use for it. It returns the function that gives it back. */
  claimKey(chord: string): () => void;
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
  /** Where the runtime allows it, tells of each callback. It returns the function that stops that. */
  watchCallbacks?<Owner>(watcher: CallbackWatcher<Owner>): () => void;
  /** Where the runtime allows it, runs the program again with more variables, in the place of this run. */
  restart?(variables: Readonly<Record<string, string>>): Promise<never>;
}
