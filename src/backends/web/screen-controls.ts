import type { KeyInput } from '../../core/events.ts';
import { parseChord } from '../../core/keys.ts';
import type { ControlsEffect, PadDirection, ScreenButton } from '../../core/page-effects.ts';
import type { CanvasScreen } from './canvas-screen.ts';
import { create } from './dom.ts';
import { SoftKeys } from './soft-keys.ts';

/** The least size of a button in CSS pixels, and the space around it. */
const FINGER = 44;
const GAP = 6;
/** A button of this width has room for a word. */
const WORD = 68;
const ARROWS = { left: '←', right: '→', up: '↑', down: '↓' } as const;
const BUTTON =
  `box-sizing:border-box;min-width:${FINGER}px;min-height:${FINGER}px;margin:0;padding:0 6px;border:1px solid #8889;` +
  'border-radius:10px;background:#8883;color:inherit;font:600 14px/1.1 system-ui,sans-serif;touch-action:none';
const UNSELECTABLE = 'user-select:none;-webkit-user-select:none;-webkit-touch-callout:none;touch-action:none';

/** What a finger presses at the place where it is now. */
type Reading = (event: PointerEvent) => readonly KeyInput[];

/** Real buttons for an app's actions. They lie under its screen, or in a wide window on both sides of it. */
export class ScreenControls {
  private readonly screen: CanvasScreen;
  private readonly fillsWindow: boolean;
  private readonly keys: SoftKeys;
  private readonly root: HTMLElement;
  /** The part of a window that is left for the screen. */
  private readonly room: HTMLElement;
  private readonly pad: HTMLElement;
  private readonly others: HTMLElement;
  private readonly buttons = new Map<KeyInput, HTMLElement>();
  private readonly fingers = new Map<number, { readonly read: Reading; keys: readonly KeyInput[] }>();

  constructor(screen: CanvasScreen, fillsWindow: boolean, emit: (key: KeyInput) => void, signal: AbortSignal) {
    const { container } = screen;
    this.screen = screen;
    this.fillsWindow = fillsWindow;
    this.keys = new SoftKeys(emit, signal);
    const colors = `background:${container.style.background};color:${container.style.color}`;
    const root = create('div', `display:grid;${fillsWindow ? 'position:fixed;inset:0;' : ''}${colors};${UNSELECTABLE}`);
    this.root = Object.assign(root, { role: 'group', ariaLabel: 'Controls' });
    if (fillsWindow) container.before(root);
    else container.after(root);
    this.room = create('div', 'grid-area:room', root);
    const panel = `display:grid;gap:${GAP}px;place-self:center stretch`;
    this.pad = create('div', `grid-area:pad;${panel}`, root);
    this.others = create('div', `grid-area:others;${panel}`, root);

    root.addEventListener('pointermove', (event) => this.follow(event));
    root.onpointerup = root.onpointercancel = ({ pointerId }) => this.fingers.delete(pointerId) && this.press();
    // The focus stays with the app, and a long press opens no menu.
    for (const type of ['mousedown', 'contextmenu']) root.addEventListener(type, (event) => event.preventDefault());
    screen.field.addEventListener('blur', () => this.letGo(), { signal });
    addEventListener('resize', () => this.arrange(), { signal });
    const observer = new ResizeObserver(() => this.makeRoom());
    observer.observe(root);
    signal.addEventListener('abort', () => {
      observer.disconnect();
      root.remove();
    });
  }

  show({ pad, buttons, diagonals }: ControlsEffect): void {
    this.letGo();
    this.buttons.clear();
    this.pad.replaceChildren();
    this.others.replaceChildren();
    this.buildPad(pad, diagonals);
    for (const button of buttons) {
      const [element, key] = this.addButton(this.others, button);
      element.textContent = button.label;
      element.onpointerdown = (event) => this.begin(event, () => [key]);
    }
    for (const panel of [this.pad, this.others]) panel.style.padding = panel.hasChildNodes() ? `${GAP}px` : '0';
    this.arrange();
  }

  private addButton(parent: HTMLElement, button: ScreenButton): [HTMLElement, KeyInput] {
    const key = { ...parseChord(button.key) };
    const element = Object.assign(create('button', BUTTON, parent), { type: 'button' });
    this.buttons.set(key, element);
    // A screen reader or a keyboard clicks with no finger.
    element.onclick = ({ detail }) => {
      if (detail > 0) return;
      this.keys.hold([key]);
      this.press();
    };
    return [element, key];
  }

  private buildPad(pad: ControlsEffect['pad'], diagonals: boolean): void {
    const [across, upright] = [(pad.left ?? pad.right) !== undefined, (pad.up ?? pad.down) !== undefined];
    const isCross = across && upright;
    const areas = isCross ? '". up ." "left . right" ". down ."' : across ? '"left right"' : '"up" "down"';
    const size = `${isCross ? FINGER : 1.4 * FINGER}px`;
    const grid = across || upright ? { gridTemplateAreas: areas } : { gridTemplateAreas: '' };
    Object.assign(this.pad.style, grid, { gridAutoColumns: size, gridAutoRows: size, gap: `${isCross ? 0 : GAP}px` });
    const keys: Partial<Record<PadDirection, KeyInput>> = {};
    for (const direction of Object.keys(ARROWS) as PadDirection[]) {
      const button = pad[direction];
      if (button === undefined) continue;
      const [element, key] = this.addButton(this.pad, button);
      Object.assign(element, { textContent: ARROWS[direction], ariaLabel: button.label });
      Object.assign(element.style, { gridArea: direction, fontSize: '22px' });
      keys[direction] = key;
    }
    // A thumb rolls from one direction to the next, and may stray off the pad.
    const read: Reading = ({ clientX, clientY }) => {
      const box = this.pad.getBoundingClientRect();
      const x = across ? clientX - box.left - box.width / 2 : 0;
      const y = upright ? clientY - box.top - box.height / 2 : 0;
      if (isCross && Math.hypot(x, y) < FINGER / 3) return [];
      const share = diagonals ? 0.5 : 1;
      const ways = [
        across && Math.abs(x) >= share * Math.abs(y) && (x < 0 ? keys.left : keys.right),
        upright && Math.abs(y) > share * Math.abs(x) && (y < 0 ? keys.up : keys.down),
      ];
      return ways.filter((key) => typeof key === 'object');
    };
    this.pad.onpointerdown = (event) => this.begin(event, read);
  }

  private begin(event: PointerEvent, read: Reading): void {
    this.screen.focus();
    if (event.isTrusted) this.root.setPointerCapture(event.pointerId);
    this.fingers.set(event.pointerId, { read, keys: [] });
    this.follow(event);
  }

  private follow(event: PointerEvent): void {
    const finger = this.fingers.get(event.pointerId);
    if (finger === undefined) return;
    finger.keys = finger.read(event);
    this.press();
  }

  private letGo(): void {
    this.fingers.clear();
    this.press();
  }

  private press(): void {
    this.keys.hold([...this.fingers.values()].flatMap(({ keys }) => keys));
    for (const [key, { style }] of this.buttons) style.background = this.keys.isDown(key) ? '#888a' : '#8883';
  }

  private arrange(): void {
    const isWide = this.fillsWindow && innerWidth > innerHeight;
    const count = this.others.childElementCount;
    const beside = '"pad room others" 1fr / auto 1fr auto';
    this.root.style.gridTemplate = isWide ? beside : '"room room" 1fr "pad others" auto / auto 1fr';
    const linesOf = (room: number, size: number): number =>
      Math.ceil(count / Math.max(1, Math.floor((room - GAP) / (size + GAP)))) || 1;
    // Rows are filled evenly: four buttons are two and two, not three and one.
    const rows = linesOf(this.root.clientWidth - this.pad.offsetWidth, WORD);
    Object.assign(this.others.style, {
      gridTemplateColumns: isWide
        ? `repeat(${linesOf(innerHeight, FINGER)},auto)`
        : `repeat(${Math.ceil(count / rows) || 1},1fr)`,
      gridAutoRows: `minmax(${count > 3 ? FINGER : 1.4 * FINGER}px,auto)`,
    });
    this.makeRoom();
  }

  private makeRoom(): void {
    const { style } = this.screen.container;
    const [all, room] = [this.root.getBoundingClientRect(), this.room.getBoundingClientRect()];
    if (this.fillsWindow) style.inset = `0 ${all.right - room.right}px ${all.bottom - room.bottom}px ${room.left}px`;
    else style.height = `calc(100% - ${all.height}px)`;
    this.screen.onRoom();
  }
}
