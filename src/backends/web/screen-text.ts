import type { CellGrid } from '../../core/cell-grid.ts';
import { LINK_SHIFT } from '../../core/style.ts';
import { create, overCells } from './dom.ts';

/** No reader can follow more changes than this allows, and each costs the browser a layout. */
const INTERVAL_MS = 200;

/** The text of some cells of one row. */
export function textOfCells(grid: CellGrid, y: number, left: number, right: number): string {
  let text = '';
  for (let x = left; x < right; x++) text += grid.cell(x, y).char;
  return text.trimEnd();
}

/** The screen as the page's own elements: its text for screen readers, and a real link over each link. */
export class ScreenText {
  private readonly text: HTMLElement;
  private readonly links: HTMLElement;
  private lines: string[] = [];
  private linksShown = '[]';
  private waiting: CellGrid | undefined = undefined;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(container: HTMLElement) {
    const unseen = 'position:absolute;left:0;top:0;width:1px;height:1px;margin:0;padding:0;border:0;opacity:0';
    this.text = create('pre', `${unseen};contain:strict;white-space:pre;font:1px monospace`, container);
    this.links = create('div', '', container);
  }

  /** Follows a change: at once after a quiet time, else a little later. */
  update(grid: CellGrid): void {
    this.waiting = grid;
    if (this.timer !== undefined) return;
    this.flush();
    this.timer = setTimeout(() => {
      this.timer = undefined;
      if (this.waiting) this.update(this.waiting);
    }, INTERVAL_MS);
  }

  flush(): void {
    const grid = this.waiting;
    if (!grid) return;
    this.waiting = undefined;
    const lines = grid.lines();
    const { text } = this;
    if (lines.length !== this.lines.length) {
      text.replaceChildren(...lines.map(() => ''));
      this.lines = [];
    }
    // A node for each row, so that a reader keeps its place while other rows change.
    for (const [y, line] of lines.entries()) if (line !== this.lines[y]) text.childNodes[y].nodeValue = `${line}\n`;
    this.lines = lines;
    this.placeLinks(grid);
  }

  private placeLinks(grid: CellGrid): void {
    const found: [x: number, y: number, width: number, url: string, label: string][] = [];
    for (let y = 0; y < grid.height && !grid.links.empty; y++) {
      const idAt = (x: number): number => grid.attrs[y * grid.width + x] >>> LINK_SHIFT;
      for (let x = 0, end = 1; x < grid.width; x = end++) {
        while (end < grid.width && idAt(end) === idAt(x)) end++;
        const url = grid.links.get(idAt(x));
        // Any other scheme, such as javascript:, could act in the name of the page.
        if (/^(?:https?|mailto):/i.test(url)) found.push([x, y, end - x, url, textOfCells(grid, y, x, end)]);
      }
    }
    const signature = JSON.stringify(found);
    if (signature === this.linksShown) return;
    this.linksShown = signature;
    this.links.replaceChildren();
    for (const [x, y, width, href, ariaLabel] of found) {
      const link = create('a', overCells(x, y, width), this.links);
      Object.assign(link, { href, ariaLabel, target: '_blank', rel: 'noopener noreferrer', draggable: false });
    }
  }
}
