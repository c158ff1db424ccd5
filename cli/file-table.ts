// This goes into users' bundles, so it must run in a page too.

/** The files that a bundle carries, in base64, by their URLs relative to it. */
export interface FileTable {
  /** Where the command ran: what a path that is a plain string counts from. */
  readonly workingFolder: string;
  readonly files: Readonly<Record<string, string>>;
}

/** What all spellings of a file's URL share. */
export function keyOf({ origin, pathname }: URL): string {
  try {
    return origin + decodeURIComponent(pathname);
  } catch {
    return origin + pathname;
  }
}

/** The URL of a file that a loader is given. */
export function urlOf(path: string | URL, workingFolder: string | URL): URL {
  if (typeof path !== 'string' || /^((file|https?):\/\/|data:)/.test(path)) return new URL(path);
  const escaped = path.split(/[/\\]/).map(encodeURIComponent).join('/');
  return new URL(escaped.replace(/^([a-z])%3A\//i, '/$1:/'), workingFolder);
}

/** A function for `platform.supplyFiles` that gives a table's files. `base` is the URL of the bundle. */
export function supplierOf(table: FileTable, base: string): (path: string | URL) => Uint8Array | undefined {
  const files = new Map(Object.entries(table.files).map(([url, data]) => [keyOf(new URL(url, base)), data]));
  const workingFolder = new URL(table.workingFolder, base);
  return (path) => {
    const data = files.get(keyOf(urlOf(path, workingFolder)));
    if (data === undefined) return undefined;
    const binary = atob(data);
    return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  };
}
