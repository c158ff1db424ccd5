import type { CellGrid } from '../../core/cell-grid.ts';
import type { Damage } from '../../core/damage.ts';
import { SPACE } from '../../core/shaped-text.ts';
import { LINK_SHIFT } from '../../core/style.ts';
import { create, overCells } from './dom.ts';

/** No reader can follow more changes than this allows, and each costs the browser a layout. */
const INTERVAL_MS = 250;

/** The text of some cells of one row. A wide glyph counts if it begins among them. */
export function textOfCells(grid: CellGrid, y: number, left: number, right: number): string {
  const row = y * grid.width;
  const codes = grid.glyph.subarray(row + left, row + right);
  if (codes.every((code) => code >= SPACE && code < 0x7f))
    return String.fromCharCode.apply(null, codes as unknown as number[]).trimEnd();
  let text = '';
  for (let index = row + left; index < row + right; ) {
    const width = grid.widthAt(index, row + grid.width);
    text += width === 0 ? ' ' : grid.textOf(grid.glyph[index]);
    index += width || 1;
  }
  return text.trimEnd();
}

/** The screen as the page's own elements: its text for screen readers, and a real link over each link. */
export class ScreenText {
  private readonly text: HTMLElement;
  private readonly links: HTMLElement;
  /** The rows that may have changed since the last `flush`. */
  private top = 0;
  private bottom = 0;
  private linksShown = '[]';
  private waiting: CellGrid | undefined = undefined;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(container: HTMLElement) {
    const unseen = 'position:absolute;left:0;top:0;width:1px;height:1px;margin:0;padding:0;border:0;opacity:0';
    this.text = create('pre', `${unseen};contain:strict;white-space:pre;font:1px monospace`, container);
    this.links = create('div', '', container);
  }

  /** Follows a change: at once after a quiet time, else a little later. */
  update(grid: CellGrid, damage?: Damage): void {
    this.waiting = grid;
    this.top = Math.min(this.top, damage?.top ?? 0);
    this.bottom = Math.max(this.bottom, damage?.bottom ?? grid.height);
    if (this.timer === undefined) this.tick();
  }

  /** Whether screen readers get this text. They do not while they have the ARIA mirror. */
  setSpoken(spoken: boolean): void {
    this.text.ariaHidden = spoken ? null : 'true';
  }

  flush(): void {
    const grid = this.waiting;
    if (!grid) return;
    this.waiting = undefined;
    // A node for each row, so that a reader keeps its place while other rows change.
    const rows = this.text.childNodes;
    if (rows.length !== grid.height) this.text.replaceChildren(...new Array<string>(grid.height).fill(''));
    for (let y = this.top; y < Math.min(this.bottom, grid.height); y++) {
      const line = `${textOfCells(grid, y, 0, grid.width)}\n`;
      if (line !== rows[y].nodeValue) rows[y].nodeValue = line;
    }
    [this.top, this.bottom] = [grid.height, 0];
    this.placeLinks(grid);
  }

  private tick(): void {
    this.timer = this.waiting && setTimeout(() => this.tick(), INTERVAL_MS);
    this.flush();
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
