const resolved = (path: string): string => new URL(path, import.meta.url).href;

/** Node's arguments for running the sound process. The package's build puts that program's text in the place of this file. */
export function childArguments(): string[] {
  return ['--import', import.meta.resolve('tsx'), '-e', `import(${JSON.stringify(resolved('../web-audio/child.ts'))})`];
}
