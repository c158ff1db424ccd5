// The rules, which run in the host alone. Heroes move as fast as their players press, and monsters to a beat.
import { type Content, type Entity, type Point, Position, Random, runes, type World } from 'runeframe';
import { distanceMap, type TileMap, TileMapContent, tilemap } from 'runeframe/game';
import { Speaker } from 'runeframe/sound';
import { gridOf, growCave, HEIGHT, indexOf, isLit, look, WIDTH } from './cave.ts';
import * as sounds from './sounds.ts';
import {
  Awake,
  Cave,
  Chat,
  type Deed,
  Fighter,
  HERO_COLORS,
  Hero,
  heroes,
  heroNode,
  hunters,
  type Item,
  Loot,
  loot,
  lootNode,
  MONSTERS,
  Monster,
  monsterNode,
  monsters,
  Place,
  Played,
  party,
  Sight,
} from './things.ts';

const FINDS: Item[] = ['potion', 'potion', 'flare', 'whetstone'];
const PACK_SIZE = 6;
const CHAT_LINES = 50;
/** Past so many, the hero who was made first and is away retires. */
const MAX_HEROES = 200;
const GIVES_UP_AT = 14;

const apart = (a: Point, b: Point): number => Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y));

/** It holds nothing of its own, so make one wherever it is needed. */
export class Rules {
  private readonly world: World;

  constructor(world: World) {
    this.world = world;
  }

  /** Grows the next cave, and takes every hero there. */
  descend(): void {
    const { world } = this;
    const random = world.inject(Random);
    const { map, open } = growCave(random);
    const { depth } = world.inject(Cave).get();
    const above = world.find('cave');
    const cave = world.spawn(tilemap(map, { name: 'cave' }), world.find('depths'));
    for (const hero of [...world.inject(heroes)]) world.reparent(hero, cave);
    if (above !== undefined) world.despawn(above);
    const [entrance, stairs] = [open.at(0), open.at(-1)] as [Point, Point];
    world.inject(Cave).set({ depth: depth + 1, entrance });
    map.set(stairs.x, stairs.y, '>');
    const far = open.slice(open.length / 6, -1);
    const somewhere = (): Point => far.splice(random.int(0, far.length - 1), 1)[0] ?? stairs;
    for (let count = 0; count < Math.min(40, 10 + 2 * depth); count++)
      this.put(world.spawn(monsterNode(random.pick(MONSTERS.slice(0, depth + 2))), cave), somewhere());
    for (let count = 0; count < 8; count++) this.put(world.spawn(lootNode(random.pick(FINDS)), cave), somewhere());
    for (const hero of world.inject(heroes)) this.enter(hero);
    world.inject(Speaker).play(sounds.stairs);
    this.tell(`Cave ${depth + 1}. The way down lies to the east.`);
  }

  /** The hero who has waited for a player, or a new one. */
  heroFor({ name, identity }: { name: string; identity: string | undefined }): Entity {
    const { world } = this;
    const owner = identity ?? `guest ${name}`;
    const away = [...world.inject(heroes)].filter((hero) => !world.has(hero, Played));
    let hero = away.find((each) => world.get(each, Hero).owner === owner);
    this.tell(hero === undefined ? `${name} joins.` : `${name} is back.`);
    if (hero === undefined) {
      if (away.length >= MAX_HEROES) world.despawn(away[0] as Entity);
      const taken = [...world.inject(party)].map((each) => world.get(each, Hero).color);
      const color = HERO_COLORS.find((each) => !taken.includes(each)) ?? 0xffffff;
      hero = world.spawn(heroNode(owner, name, color), world.find('cave'));
      this.enter(hero);
    }
    world.set(hero, Fighter, { name });
    world.add(hero, Played);
    this.arrive(hero, this.roomNear(hero, this.placeOf(hero)));
    return hero;
  }

  leave(hero: Entity): void {
    this.world.remove(hero, Played);
    this.tell(`${this.nameOf(hero)} rests.`);
  }

  act(hero: Entity, deed: Deed): void {
    const { world, map } = this;
    const here = this.placeOf(hero);
    const { light } = world.get(hero, Sight);
    if (deed.kind === 'step') this.step(hero, { x: here.x + deed.across, y: here.y + deed.down });
    else if (deed.kind === 'use') this.use(hero, deed.slot);
    else if (deed.kind === 'say') {
      const speaker = runes(`${this.nameOf(hero)}: `).fg(world.get(hero, Hero).color);
      world.inject(Speaker).play(sounds.talk, { from: hero });
      this.write(speaker.add(deed.words));
    } else if (deed.kind === 'stairs' && map.get(here.x, here.y) === '>') this.descend();
    else if (deed.kind === 'stairs')
      this.head(
        hero,
        this.tiles(({ x, y }) => map.get(x, y) === '>' && light[indexOf({ x, y })] !== 0),
      );
    else {
      const foes = this.seenBy(hero, monsters).map((monster) => this.placeOf(monster));
      const finds = world.get(hero, Hero).pack.length < PACK_SIZE ? this.seenBy(hero, loot) : [];
      const unknown = () => this.tiles((tile) => light[indexOf(tile)] === 0);
      const near = deed.kind === 'fight' ? foes : [...foes, ...finds.map((find) => this.placeOf(find))];
      this.head(hero, near.length > 0 || deed.kind === 'fight' ? near : unknown());
    }
  }

  /** Each monster that is awake takes a step toward the nearest hero, or strikes. */
  hunt(): void {
    const { world } = this;
    const ways = distanceMap({
      ...gridOf(this.map),
      goals: [...world.inject(party)].map((hero) => this.placeOf(hero)),
    });
    for (const monster of [...world.inject(hunters)]) {
      const { x, y } = this.placeOf(monster);
      const next = ways.at(x, y) < GIVES_UP_AT ? ways.next(x, y) : undefined;
      if (next) this.step(monster, next);
      else world.remove(monster, Awake);
    }
  }

  private get map(): TileMap {
    return this.world.get(this.world.find('cave') as Entity, TileMapContent).map as TileMap;
  }

  private tiles(wanted: (tile: Point) => boolean): Point[] {
    return Array.from({ length: WIDTH * HEIGHT }, (_, at) => ({ x: at % WIDTH, y: Math.floor(at / WIDTH) })).filter(
      wanted,
    );
  }

  private head(hero: Entity, goals: Point[]): void {
    const { x, y } = this.placeOf(hero);
    const ways = distanceMap({ ...gridOf(this.map), goals });
    let next = ways.next(x, y);
    // Two who go the same way would change places for ever, so the one behind slips past.
    const ahead = next && this.fighterAt(next);
    if (next && ahead !== undefined && this.world.has(ahead, Hero)) next = ways.next(next.x, next.y) ?? next;
    if (next) this.step(hero, next);
  }

  private step(mover: Entity, to: Point): void {
    const { world } = this;
    const isMonster = world.has(mover, Monster);
    const other = this.fighterAt(to);
    if (this.map.solid(to.x, to.y)) return;
    if (other !== undefined && world.has(other, Monster) !== isMonster) {
      this.hurt(other, world.get(mover, Fighter).power, mover);
    } else if (!isMonster) {
      // Friends change places, so that nobody blocks a tunnel.
      if (other !== undefined) this.arrive(other, this.placeOf(mover));
      this.arrive(mover, to);
    } else if (other === undefined) this.put(mover, to);
  }

  private hurt(victim: Entity, damage: number, by: Entity): void {
    const { world } = this;
    const { name, health, maxHealth } = world.get(victim, Fighter);
    world.set(victim, Fighter, { health: health - damage });
    const isHero = world.has(victim, Hero);
    world.inject(sounds.Heard).send({ clip: isHero ? sounds.hurt : sounds.hit, hero: isHero ? victim : by });
    if (health > damage) return;
    if (world.has(victim, Monster)) {
      this.tell(`${this.nameOf(by)} slays a ${name}.`);
      world.despawn(victim);
      return;
    }
    this.tell(`${name} falls to a ${this.nameOf(by)}, and wakes at the entrance with an empty pack.`);
    for (const item of world.get(victim, Hero).pack)
      this.put(world.spawn(lootNode(item), world.find('cave')), this.placeOf(victim));
    world.set(victim, Hero, { pack: [] });
    world.set(victim, Fighter, { health: maxHealth });
    this.arrive(victim, this.roomNear(victim, world.inject(Cave).get().entrance));
  }

  private use(hero: Entity, slot: number): void {
    const { world } = this;
    const { pack } = world.get(hero, Hero);
    const item = pack[slot];
    if (item === undefined) return;
    world.set(hero, Hero, { pack: pack.toSpliced(slot, 1) });
    this.tell(`${this.nameOf(hero)} uses a ${item}.`);
    if (item === 'whetstone') world.set(hero, Fighter, { power: world.get(hero, Fighter).power + 1 });
    if (item === 'flare') for (const monster of this.seenBy(hero, monsters)) this.hurt(monster, 10, hero);
    for (const friend of item === 'potion' ? this.seenBy(hero, party) : []) {
      const { health, maxHealth } = world.get(friend, Fighter);
      world.set(friend, Fighter, { health: Math.min(maxHealth, health + 15) });
    }
  }

  /** Puts a hero at the entrance of a cave that they have never seen. */
  private enter(hero: Entity): void {
    this.world.add(hero, Sight, { light: new Float32Array(WIDTH * HEIGHT) });
    this.arrive(hero, this.roomNear(hero, this.world.inject(Cave).get().entrance));
  }

  private arrive(hero: Entity, place: Point): void {
    const { world } = this;
    this.put(hero, place);
    world.set(hero, Sight, { light: look(this.map, place, world.get(hero, Sight).light) });
    for (const monster of this.seenBy(hero, monsters)) world.add(monster, Awake);
    for (const find of [...world.inject(loot)]) {
      const { pack } = world.get(hero, Hero);
      if (apart(this.placeOf(find), place) > 0 || pack.length >= PACK_SIZE) continue;
      world.set(hero, Hero, { pack: [...pack, world.get(find, Loot).item] });
      world.inject(sounds.Heard).send({ clip: sounds.find, hero });
      world.despawn(find);
    }
  }

  private roomNear(hero: Entity, place: Point): Point {
    const ways = distanceMap({ ...gridOf(this.map), goals: [place] });
    const near = this.tiles(({ x, y }) => ways.at(x, y) < 9).sort((a, b) => ways.at(a.x, a.y) - ways.at(b.x, b.y));
    return near.find((tile) => (this.fighterAt(tile) ?? hero) === hero) ?? place;
  }

  private fighterAt(place: Point): Entity | undefined {
    const { world } = this;
    return [...world.inject(party), ...world.inject(monsters)].find((each) => apart(this.placeOf(each), place) === 0);
  }

  private seenBy(hero: Entity, things: typeof monsters): Entity[] {
    const { light } = this.world.get(hero, Sight);
    return [...this.world.inject(things)].filter((thing) => isLit(light, this.placeOf(thing)));
  }

  private put(thing: Entity, { x, y }: Point): void {
    this.world.set(thing, Place, { x, y });
    this.world.add(thing, Position, { x: 2 * x, y });
  }

  private placeOf(thing: Entity): Point {
    return this.world.get(thing, Place);
  }

  private nameOf(fighter: Entity): string {
    return this.world.get(fighter, Fighter).name;
  }

  private tell(news: string): void {
    this.write(runes(news).fg(0x9098a8));
  }

  private write(line: Content): void {
    const chat = this.world.inject(Chat);
    chat.set([...chat.get(), line].slice(-CHAT_LINES));
  }
}
