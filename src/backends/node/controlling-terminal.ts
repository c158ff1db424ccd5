import { closeSync, constants, openSync } from 'node:fs';
import { Readable } from 'node:stream';
import { ReadStream } from 'node:tty';

function openDevice(): number {
  return process.platform === 'win32'
    ? openSync('\\\\.\\CONIN$', 'r+')
    : openSync('/dev/tty', constants.O_RDONLY | constants.O_NONBLOCK);
}

/**
 * The keys of the process's controlling terminal, whatever standard input is. The device is open only in raw mode: a
 * stream that is merely paused would still take one read from the next program.
 */
export class ControllingTerminal extends Readable {
  readonly isTTY = true;
  fd: number | undefined = undefined;
  private device: ReadStream | undefined = undefined;

  /** It is `undefined` where the process has none, as under cron. */
  static find(): ControllingTerminal | undefined {
    try {
      closeSync(openDevice());
    } catch {
      return undefined;
    }
    return new ControllingTerminal();
  }

  setRawMode(raw: boolean): void {
    if (raw) this.open();
    else this.close();
  }

  override _read(): void {
    this.device?.resume();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.close();
    done(error);
  }

  private open(): void {
    this.fd = openDevice();
    const device = new ReadStream(this.fd);
    this.device = device;
    device.on('error', (error) => this.destroy(error)).on('end', () => this.push(null));
    device.setRawMode(true).on('data', (chunk) => this.push(chunk) || device.pause());
  }

  private close(): void {
    const { device, fd } = this;
    if (device === undefined || fd === undefined) return;
    this.device = this.fd = undefined;
    // Where libuv can, it opens the device afresh, and then closes only its own descriptor.
    const own = (device as { _handle?: { fd?: number } | null })._handle?.fd;
    if (!device.destroyed) device.setRawMode(false).destroy();
    if (own !== undefined && own >= 0 && own !== fd) closeSync(fd);
  }
}
