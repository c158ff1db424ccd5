export type { Highlighter } from './look.ts';
export { Markdown, type MarkdownProps } from './markdown.ts';
