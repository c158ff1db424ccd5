// This goes into users' bundles, so it must run in a page too.

/** The files that a bundle carries, in base64, by their URLs relative to it. */
export interface FileTable {
  /** Where the command ran: what a path that is a plain string counts from. */
  readonly workingFolder: string;
  readonly files: Readonly<Record<string, string>>;
}

/** What all spellings of a file's URL share. */
function keyOf({ origin, pathname }: URL): string {
  try {
    return origin + decodeURIComponent(pathname);
  } catch {
    return origin + pathname;
  }
}

/** A function for `platform.supplyFiles` that gives a table's files. `base` is the URL of the bundle. */
export function supplierOf(table: FileTable, base: string): (path: string | URL) => Uint8Array | undefined {
  const files = new Map(Object.entries(table.files).map(([url, data]) => [keyOf(new URL(url, base)), data]));
  const workingFolder = new URL(table.workingFolder, base);
  const urlOf = (path: string): URL =>
    /^(file|https?):\/\//.test(path)
      ? new URL(path)
      : new URL(path.split(/[/\\]/).map(encodeURIComponent).join('/'), workingFolder);
  return (path) => {
    const data = files.get(keyOf(typeof path === 'string' ? urlOf(path) : path));
    if (data === undefined) return undefined;
    const binary = atob(data);
    return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  };
}
