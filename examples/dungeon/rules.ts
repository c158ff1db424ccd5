// The rules. Nothing here runs until the player acts, so the app sleeps between turns.
import { type Clip, type Entity, Hidden, type Point, Position, Random, runes, type World } from 'runeframe';
import { Camera, distanceMap, findPath, Scenes, tilemap } from 'runeframe/game';
import { Speaker } from 'runeframe/sound';
import { emptyFloor, Level } from './level.ts';
import * as sounds from './sounds.ts';
import {
  Fighter,
  FLOORS,
  heroes,
  heroNode,
  type Item,
  Loot,
  loot,
  lootNode,
  MONSTERS,
  Monster,
  monsterNode,
  monsters,
  Place,
  placed,
  Run,
} from './things.ts';

const GOOD = 0x8fe0a0;
const BAD = 0xff8a80;
const FINDS: Item[] = ['potion', 'potion', 'scroll', 'whetstone'];

/** What the player can do. It holds nothing of its own, so make one for each action. */
export class Rules {
  private readonly world: World;
  private readonly run;
  private readonly random: Random;
  private readonly hero: Entity;

  constructor(world: World) {
    this.world = world;
    this.run = world.inject(Run).getMut();
    this.random = world.inject(Random);
    this.hero = world.inject(heroes).first() ?? world.spawn(heroNode());
  }

  private get level(): Level {
    return new Level(this.run.floor);
  }

  /** Makes the next floor, and moves the hero to it. */
  descend(): void {
    const { world, run, random, hero } = this;
    run.depth++;
    this.play(sounds.stairs);
    run.floor = emptyFloor();
    const [start = { x: 0, y: 0 }, ...rooms] = this.level.dig(random);
    const above = world.find('floor');
    const floor = world.spawn(
      tilemap(this.level.map, { name: 'floor', with: [Camera({ fitWidth: 56, fitHeight: 18 })] }),
      world.find('viewport'),
    );
    world.reparent(hero, floor);
    if (above !== undefined) world.despawn(above);
    world.set(hero, Place, start);
    for (const { x, y } of rooms) {
      for (const side of random.chance(0.3) ? [-1, 1] : [1]) {
        const monster = world.spawn(monsterNode(random.pick(MONSTERS.slice(0, run.depth + 1))), floor);
        world.add(monster, Place, { x: x + side, y });
      }
      if (random.chance(0.5)) world.add(world.spawn(lootNode(random.pick(FINDS)), floor), Place, { x, y: y + 1 });
    }
    const end = rooms.at(-1) ?? start;
    if (run.depth < FLOORS) this.level.map.set(end.x, end.y, '>');
    else world.add(world.spawn(lootNode('amulet'), floor), Place, end);
    this.say(`Floor ${run.depth}. The amulet lies ${run.depth < FLOORS ? 'deeper down' : 'on this floor'}.`);
    this.look();
  }

  /** Moves or attacks. A step of 0, 0 waits. */
  step(across: number, down: number): void {
    const { x, y } = this.here();
    if (!this.level.map.solid(x + across, y + down)) this.enter({ x: x + across, y: y + down });
  }

  /** Closes in on the nearest monster in sight, or hits it. */
  fight(): void {
    const grid = this.level.grid();
    const paths = this.foes().map((foe) => findPath({ ...grid, from: this.here(), to: this.placeOf(foe) }) ?? []);
    const step = paths.sort((a, b) => a.length - b.length)[0]?.[0];
    if (step) this.enter(step);
    else this.say('No monster is in sight.');
  }

  /** Walks towards the nearest item or unseen tile, until there is something to tell. */
  explore(): void {
    const { level } = this;
    const { log } = this.run;
    const floors = [...level.map.find('.'), ...level.map.find('~')];
    for (const told = log.length; log.length === told && this.isSafe(); ) {
      const items = [...this.world.inject(loot)].map((entity) => this.placeOf(entity));
      const goals = [...floors.filter((tile) => !level.knows(tile)), ...items.filter((tile) => level.knows(tile))];
      const { x, y } = this.here();
      const step = distanceMap({ ...level.grid(), goals }).next(x, y);
      if (step) this.enter(step);
      else this.say('This floor is explored. Press > to go down.');
    }
  }

  /** Walks to the stairs, if they have been seen, and goes down. */
  takeStairs(): void {
    const { level } = this;
    const to = level.map.find('>').find((tile) => level.knows(tile));
    if (!to) {
      this.say('You have found no stairs.');
      return;
    }
    for (const step of findPath({ ...level.grid(), from: this.here(), to }) ?? []) {
      if (!this.isSafe()) return;
      this.enter(step);
    }
    if (this.run.outcome) return;
    this.world.store(Fighter).maxHealth[this.hero] += 10;
    this.heal(15);
    this.descend();
  }

  use(slot: number): void {
    const [item] = this.run.pack.splice(slot, 1);
    this.play(sounds.use);
    this.say(`You use the ${item}.`, GOOD);
    if (item === 'potion') this.heal(15);
    if (item === 'whetstone') this.world.store(Fighter).power[this.hero]++;
    if (item === 'scroll') for (const foe of this.foes()) this.hurt(foe, 12, 'The flames burn');
    this.endTurn();
  }

  private enter(place: Point): void {
    const { world, hero, run } = this;
    const foe = this.at(place, world.inject(monsters));
    const found = this.at(place, world.inject(loot));
    if (foe !== undefined) this.hurt(foe, this.roll(hero), 'You hit');
    else world.set(hero, Place, place);
    if (foe === undefined && found !== undefined) {
      const { item } = world.get(found, Loot);
      world.despawn(found);
      this.play(sounds.find);
      this.say(`You find ${item === 'amulet' ? 'the' : 'a'} ${item}.`, GOOD);
      if (item === 'amulet') this.finish('won');
      else run.pack.push(item);
    }
    this.endTurn();
  }

  /** One distance map serves every hunter. Sight is symmetric, so a monster that the hero sees wakes up. */
  private endTurn(): void {
    const { world, run, hero } = this;
    run.turns++;
    this.look();
    for (const foe of this.foes()) world.set(foe, Monster, { awake: true });
    const scent = distanceMap({ ...this.level.grid(), goals: [this.here()] });
    for (const monster of world.inject(monsters)) {
      const { x, y } = this.placeOf(monster);
      const step = scent.next(x, y);
      if (!step || run.outcome || !world.get(monster, Monster).awake) continue;
      if (scent.at(step.x, step.y) === 0) this.hurt(hero, this.roll(monster), `The ${this.nameOf(monster)} hits`);
      else if (this.at(step, world.inject(monsters)) === undefined) world.set(monster, Place, step);
    }
    this.look();
  }

  /** Brings the screen up to date. Monsters show while in sight, and items once seen. */
  private look(): void {
    const { world } = this;
    const { level } = this;
    level.light(this.here());
    for (const entity of world.inject(placed)) {
      const place = this.placeOf(entity);
      world.set(entity, Position, { x: place.x * level.map.tileWidth, y: place.y });
      if (world.has(entity, Loot) ? level.knows(place) : level.sees(place)) world.remove(entity, Hidden);
      else world.add(entity, Hidden);
    }
  }

  private hurt(victim: Entity, damage: number, attack: string): void {
    const { health } = this.world.store(Fighter);
    const isHero = victim === this.hero;
    health[victim] = Math.max(0, health[victim] - damage);
    this.say(`${attack} ${isHero ? '' : 'the '}${this.nameOf(victim)} for ${damage}.`, isHero ? BAD : undefined);
    this.play(isHero ? sounds.hurt : health[victim] > 0 ? sounds.hit : sounds.slain, victim);
    if (health[victim] > 0) return;
    this.say(isHero ? 'You die.' : `The ${this.nameOf(victim)} dies.`, isHero ? BAD : GOOD);
    if (isHero) this.finish('lost');
    else this.world.despawn(victim);
  }

  private heal(amount: number): void {
    const { health, maxHealth } = this.world.get(this.hero, Fighter);
    this.world.set(this.hero, Fighter, { health: Math.min(maxHealth, health + amount) });
  }

  private finish(outcome: 'won' | 'lost'): void {
    this.run.outcome = outcome;
    this.play(outcome === 'won' ? sounds.won : sounds.fall);
    this.world.inject(Scenes).push('end');
  }

  private isSafe(): boolean {
    const [foe] = this.foes();
    if (foe !== undefined) this.say(`You stop: a ${this.nameOf(foe)} is in sight.`);
    return foe === undefined;
  }

  private say(message: string, fg = 0xc8ccd8): void {
    this.run.log.push(runes(message).fg(fg));
  }

  private play = (clip: Clip, from?: Entity) => this.world.inject(Speaker).play(clip, { from });
  private foes = () => [...this.world.inject(monsters)].filter((foe) => this.level.sees(this.placeOf(foe)));
  private roll = (fighter: Entity) => this.random.int(1, this.world.get(fighter, Fighter).power);
  private nameOf = (fighter: Entity) => this.world.get(fighter, Fighter).name;
  private placeOf = (entity: Entity) => this.world.get(entity, Place);
  private here = () => this.placeOf(this.hero);
  private at = ({ x, y }: Point, among: Iterable<Entity>) =>
    [...among].find((entity) => this.placeOf(entity).x === x && this.placeOf(entity).y === y);
}
