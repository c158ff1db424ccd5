import type { Frame } from '../../../core/backend.ts';
import type { ShownPicture } from '../../../core/shown-picture.ts';
import type { GraphicsReport } from '../../ansi/decoder.ts';
import { type CellSize, lookOf } from '../../pictures/geometry.ts';
import { REST_MS, Resting } from '../../pictures/resting.ts';
import { Kitty } from './kitty.ts';
import type { PictureOutput, PictureProtocol } from './protocol.ts';
import { ASK_KITTY, ASK_SIXEL, ASK_SIZES, Survey } from './survey.ts';

const MAX_WIDTH = 8192;
/** Among a terminal's device attributes. */
const SIXEL = 4;

/** What pictures need of their link. */
export interface PictureLink extends PictureOutput {
  readonly inline: boolean;
  /** The terminal's device attributes. */
  readonly features: readonly number[];
  /** Calls back when the terminal has answered all that was written up to now. */
  whenAnswered(callback: () => void): void;
  /** The terminal's columns and rows. */
  size(): readonly [number, number];
  redraw(): void;
}

/** Asks a terminal how it shows bitmaps, and lays them over the pictures of its frames. It is loaded for the first of those. */
export class TerminalPictures {
  private readonly link: PictureLink;
  private readonly survey = new Survey();
  private protocol: PictureProtocol | undefined = undefined;
  private cell: CellSize | undefined = undefined;
  private state: 'new' | 'unsized' | 'asking' | 'unruled' | 'sized' | 'unable' = 'new';
  private resizedSince = false;
  private readonly resting = new Resting();
  private restTimer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(link: PictureLink) {
    this.link = link;
  }

  /** Whether the terminal shows pixels now. */
  get showing(): boolean {
    return this.protocol?.showing === true;
  }

  /** Whether it may come to. */
  get able(): boolean {
    return this.state !== 'unable';
  }

  report(report: GraphicsReport): void {
    this.survey.take(report);
  }

  /** The font may have changed, with or without the number of cells. */
  resized(): void {
    this.resizedSince = true;
    if (this.state === 'sized') this.state = 'unsized';
  }

  /** Writes the questions that are due, ahead of a frame. It returns whether that must then be drawn afresh. */
  ask(): boolean {
    const { link, survey, state } = this;
    if (state !== 'new' && state !== 'unsized' && state !== 'unruled') return false;
    if (state === 'unruled') link.out.text(survey.ruler ?? '');
    else {
      this.resizedSince = false;
      survey.forgetSizes();
      link.out.text((state === 'new' ? ASK_KITTY : '') + ASK_SIZES + (link.features.includes(SIXEL) ? ASK_SIXEL : ''));
    }
    this.state = 'asking';
    link.whenAnswered(() => void this.conclude(state === 'unruled').catch(link.wake));
    return state !== 'unsized';
  }

  /** Writes a frame that the encoder has compared. */
  draw({ surface }: Frame, pictures: readonly ShownPicture[], cleared: boolean): void {
    const { protocol, cell } = this;
    if (protocol === undefined || cell === undefined || (pictures.length === 0 && !protocol.showing)) {
      this.link.encoder.encode();
      return;
    }
    protocol.draw(surface, this.state === 'sized' ? this.rested(pictures, cell) : [], cell, cleared);
  }

  leave(): void {
    clearTimeout(this.restTimer);
    this.protocol?.leave();
    this.resized();
  }

  private async conclude(hasRuled: boolean): Promise<void> {
    const { link, survey } = this;
    if (survey.hasKitty) this.protocol ??= new Kitty(link);
    else if (link.features.includes(SIXEL))
      this.protocol ??= new (await import('./sixel.ts')).Sixel(link, survey.sixelColors);
    const cell = survey.cellSize(link.size());
    if (this.protocol === undefined) this.state = 'unable';
    else if (this.resizedSince) this.state = 'unsized';
    // The ruler is laid from the screen's top left, which is not an inline app's to draw on.
    else if (!hasRuled && !link.inline && survey.ruler !== undefined) this.state = 'unruled';
    else {
      this.state = 'sized';
      if (cell === undefined && this.showing) link.redraw();
      this.cell = cell;
    }
    link.wake();
  }

  private rested(pictures: readonly ShownPicture[], cell: CellSize): ShownPicture[] {
    const fitting = pictures.filter(({ scale, width }) => scale !== undefined && width * cell.width <= MAX_WIDTH);
    const rested = this.resting.filter(fitting, (picture) => lookOf(picture, cell));
    clearTimeout(this.restTimer);
    if (this.resting.waits) this.restTimer = setTimeout(() => this.link.wake(), REST_MS);
    return rested;
  }
}
