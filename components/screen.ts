import type { Capabilities } from '../src/core/backend.ts';
import type { Content } from '../src/core/runes.ts';
import type { Surface } from '../src/core/surface.ts';
import { service } from '../src/ecs/tokens.ts';

/** The terminal that the app runs on. */
export interface Terminal {
  /** The screen's size in cells. */
  readonly width: number;
  readonly height: number;
  readonly capabilities: Capabilities;
  /** The window's title. */
  title: string;
  /** Rings the bell. */
  bell(): void;
  /** Puts text on the clipboard, where the terminal allows it. */
  copy(text: string): void;
  /** Prints a line into the scrollback: at once above an inline app, and after a full-screen one has ended. */
  print(content: Content): void;
}

/** Injects the terminal. A view that injects it re-runs when its size or capabilities change. */
export const Terminal = service<Terminal>('Terminal');

/** Injects the screen's cells. What a `render` system draws on them lies over the entities and lasts one frame. */
export const FrameBuffer = service<Surface>('FrameBuffer');
