import type { CellGrid } from '../../core/cell-grid.ts';
import type { Point } from '../../core/geometry.ts';
import { create, overCells } from './dom.ts';
import { textOfCells } from './screen-text.ts';

/** The cells that the user has dragged over, in reading order as in a terminal. */
export class CellSelection {
  private readonly layer: HTMLElement;
  private spans: [y: number, left: number, right: number][] = [];

  constructor(container: HTMLElement) {
    this.layer = create('div', 'pointer-events:none', container);
  }

  select(from: Point, to: Point, columns: number): void {
    const [first, last] = (from.y - to.y || from.x - to.x) < 0 ? [from, to] : [to, from];
    this.clear();
    for (let y = first.y; y <= last.y; y++) {
      const [left, right] = [y === first.y ? first.x : 0, y === last.y ? last.x + 1 : columns];
      this.spans.push([y, left, right]);
      create('div', `${overCells(left, y, right - left)}background:#69f6`, this.layer);
    }
  }

  clear(): void {
    if (this.spans.length === 0) return;
    this.spans = [];
    this.layer.replaceChildren();
  }

  text(grid: CellGrid): string {
    const shown = this.spans.filter(([y]) => y < grid.height);
    return shown.map(([y, left, right]) => textOfCells(grid, y, left, Math.min(right, grid.width))).join('\n');
  }
}
