import {
  Bounds,
  type Child,
  defineComponent,
  defineEffect,
  type Entity,
  type EntityRef,
  type Handler,
  type NodeMouseInput,
  type NodeProps,
  type NodeSpec,
  obj,
  type Point,
  rect,
  Surface,
  state,
  type ViewContext,
  vstack,
  type World,
} from 'runeframe';
import { paintStage, readAcross, show, useExtension } from 'runeframe/lowlevel';
import { Viewer } from '../tiles/map-windows.ts';
import { MAX_ZOOM } from './camera.ts';
import { middleOf, offset, sizeOf } from './cameras.ts';
import { shade, shrink } from './viewport-cells.ts';

/** The props of `Viewport`. */
export interface ViewportProps extends NodeProps {
  /** The world that the stage is in. The default is the viewport's own. */
  readonly world?: World | undefined;
  /** A tile map, or any stack with a size, or the name of one. It must not be `Hidden`, but may lie out of sight. */
  readonly stage: Entity | string;
  /** What to keep in the middle, as far as the stage's edges allow. If it goes, the viewport stays where it was. */
  readonly follow?: Entity | EntityRef | undefined;
  /** The point of the stage to keep in the middle, if nothing is followed. The default is the stage's own middle. */
  readonly center?: Point | undefined;
  /** A whole number up to 16, or to shrink 1/2, 1/3 and so on down to 1/16. The default is 1. */
  readonly zoom?: number | undefined;
  /** How well this viewer sees a cell of the stage, from 0 for not at all to 1. */
  readonly light?: ((x: number, y: number) => number) | undefined;
  /** Whether this viewer sees an entity, with its subtree. */
  readonly show?: ((entity: Entity) => boolean) | undefined;
  /** Gets the mouse with `x` and `y` in the stage's cells. */
  readonly onMouse?: Handler<NodeMouseInput> | undefined;
  /** They lie over the picture. */
  readonly children?: Child;
}

/** What a viewport keeps from frame to frame: whom it follows, and where it last looked. */
class Aim {
  /** The cell of the stage at the viewport's top left. */
  left = 0;
  top = 0;
  middle: Point | undefined = undefined;
  private id: Entity | undefined = undefined;
  private ref: EntityRef | undefined = undefined;

  /** An id may come to name another entity, so it is held by a ref. */
  refOf(world: World, target: ViewportProps['follow']): EntityRef | undefined {
    if (typeof target === 'object') return target;
    if (target !== this.id) this.ref = target !== undefined && world.alive(target) ? world.ref(target) : undefined;
    this.id = target;
    return this.ref;
  }
}

interface Look extends Pick<ViewportProps, 'stage' | 'center' | 'light' | 'show'> {
  readonly world: World;
  readonly follow: EntityRef | undefined;
  readonly zoom: number;
  readonly aim: Aim;
}

const OwnAim = state('Aim', () => new Aim());
/** What a viewport's picture looks at. */
export const Looking = defineComponent('game:Looking', { look: obj<Look>() });

/** The stage that is looked at, while it exists. */
export function stageOf({ world, stage }: Look): Entity | undefined {
  const found = typeof stage === 'string' ? world.find(stage) : stage;
  return found !== undefined && world.has(found, Bounds) ? found : undefined;
}

function checkZoom(zoom: number): void {
  const steps = zoom < 1 ? 1 / zoom : zoom;
  if (zoom > 0 && Math.abs(steps - Math.round(steps)) < 1e-9 && steps < MAX_ZOOM + 0.5) return;
  throw new RangeError(
    `A viewport's zoom is ${show(zoom)}. Give a whole number up to ${MAX_ZOOM}, or 1 divided by one.`,
  );
}

function middleFor({ world, follow, center, aim }: Look, stage: Entity): Point | undefined {
  const target = follow?.entity;
  if (target === undefined || !world.has(target, Bounds)) return center ?? (follow && aim.middle);
  const middle = middleOf(world, target, stage);
  return Number.isFinite(middle.x + middle.y) ? middle : aim.middle;
}

function draw(cells: Surface, look: Look, stage: Entity, reducedMotion: boolean): void {
  const { world, zoom, aim, light, show } = look;
  const size = sizeOf(world, stage);
  const fewer = zoom < 1 ? Math.round(1 / zoom) : 1;
  const room = (extent: number): number => (zoom < 1 ? extent * fewer : Math.floor(extent / zoom));
  aim.middle = middleFor(look, stage) ?? { x: size.width / 2, y: size.height / 2 };
  aim.left = -offset(aim.middle.x, size.width, room(cells.width));
  aim.top = -offset(aim.middle.y, size.height, room(cells.height));
  const large = zoom < 1 ? new Surface(room(cells.width), room(cells.height)) : cells;
  const beneath = light && large.glyph.length > 0 ? large.bg.slice() : undefined;
  const viewer: { current: object } = world.inject(Viewer).get();
  const outer = viewer.current;
  viewer.current = aim;
  try {
    paintStage(world, stage, large, { x: -aim.left, y: -aim.top, zoom: Math.max(1, zoom), show, reducedMotion });
  } finally {
    viewer.current = outer;
  }
  if (light && beneath) shade(large, beneath, aim, Math.max(1, zoom), light);
  if (large !== cells) shrink(large, cells, fewer);
}

const viewports = defineEffect(Looking, (cells, { look }, entity, context) => {
  const { world: own, width, height, visible, reducedMotion } = context;
  readAcross(own, look.world, () => {
    const { world } = look;
    const stage = stageOf(look);
    if (stage === undefined) {
      // One that has been seen may be between two levels.
      if (look.aim.middle === undefined) cells.write([0, 0], `No stage ${show(look.stage)}.\nCheck stage and world.`);
      return;
    }
    for (let at: Entity | undefined = entity; world === own && at !== undefined; at = own.parent(at))
      if (at === stage) throw new Error('A Viewport lies inside the stage that it shows. Put it beside that.');
    if (cells.width === width && cells.height === height) return draw(cells, look, stage, reducedMotion);
    // A part that is clipped away must not move the middle.
    const whole = new Surface(width, height);
    whole.blit(visible, cells);
    draw(whole, look, stage, reducedMotion);
    cells.blit([-visible.x, -visible.y], whole);
  });
});

/**
 * Shows all that a stage holds, from any point, without moving it. Any number can look at one stage, from its world or
 * from another. It fills its parent unless it is given a size.
 */
export function Viewport(ctx: ViewContext, props: ViewportProps): NodeSpec {
  const { world = ctx.world, stage, follow, center, zoom = 1, light, show: shows, onMouse, children, ...rest } = props;
  if (typeof stage !== 'string' && !Number.isInteger(stage))
    throw new TypeError(
      `A viewport's stage is ${show(stage)}. Give the entity of a tilemap() or a stack, or its name.`,
    );
  checkZoom(zoom);
  useExtension(ctx.world, viewports);
  const aim = ctx.local(OwnAim).get() as Aim;
  const look: Look = { world, stage, follow: aim.refOf(world, follow), center, zoom, light, show: shows, aim };
  const inStage: Handler<NodeMouseInput> | undefined =
    onMouse &&
    ((event, context) => {
      const cell = { x: aim.left + Math.floor(event.localX / zoom), y: aim.top + Math.floor(event.localY / zoom) };
      return onMouse({ ...event, ...cell }, context);
    });
  const picture = rect({ x: 0, y: 0, width: 'fill', height: 'fill', onMouse: inStage, with: [Looking({ look })] });
  return vstack({ width: 'fill', height: 'fill', ...rest }, [picture, children]);
}
