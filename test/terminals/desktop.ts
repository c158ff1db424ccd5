// Real terminals on a virtual display: keys go in through X, and the text comes out of the terminal itself.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { FROM_SOURCE } from '../../scripts/setup.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const [COLUMNS, ROWS] = [60, 20];

const eventually = (check, timeout = 45_000) => vi.waitFor(check, { timeout, interval: 50 });

async function end(child) {
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  child.kill();
  const timer = setTimeout(() => child.kill('SIGKILL'), 5000);
  await once(child, 'exit');
  clearTimeout(timer);
}

/** Starts an X server on a display that is free. */
export async function startDisplay() {
  const folder = mkdtempSync(join(tmpdir(), 'runeframe-'));
  const options = ['-fbdir', folder, '-displayfd', '3', '-nolisten', 'tcp', '-noreset', '-screen', '0', '1280x800x24'];
  const server = spawn('Xvfb', options, { stdio: ['ignore', 'ignore', 'ignore', 'pipe'] });
  const [number] = await once(server.stdio[3], 'data');
  return {
    name: `:${String(number).trim()}`,
    stop: () => end(server).then(() => rmSync(folder, { recursive: true })),
    /** The server keeps its screen in a file, in the format of xwd. */
    photograph() {
      const file = readFileSync(join(folder, 'Xvfb_screen0'));
      const start = file.readUInt32BE(0) + 12 * file.readUInt32BE(76);
      return { at: (x, y) => file.readUInt32LE(start + y * file.readUInt32BE(48) + 4 * x) & 0xffffff };
    },
  };
}

function xterm(folder, command, { read }, more = {}) {
  const resources = {
    // Asked to print, xterm pipes its screen to this command.
    printerCommand: `cat > ${folder}/part; mv ${folder}/part ${folder}/printed`,
    printerAutoClose: true,
    printAttributes: 0,
    printerExtent: true,
    // Lets OSC 52 write the clipboard, and Shift+Insert paste it.
    disallowedWindowOps: '',
    selectToClipboard: true,
    ...more,
  };
  const settings = Object.entries(resources).flatMap(([name, value]) => ['-xrm', `XTerm*${name}: ${value}`]);
  const start = ['sh', '-c', `tty > ${folder}/tty; echo $WINDOWID > ${folder}/window; exec ${command}`];
  return {
    argv: ['xterm', '-fa', 'DejaVu Sans Mono', '-geometry', `${COLUMNS}x${ROWS}`, ...settings, '-e', ...start],
    paste: 'shift+Insert',
    async text() {
      rmSync(join(folder, 'printed'), { force: true });
      await appendFile(read('tty'), '\x1b[0i');
      // The second cell of a wide character is printed as U+FFFF.
      return (await eventually(() => read('printed'), 5000)).replace(/[\uffff\r\f]/g, '');
    },
  };
}

function kitty(folder, command, { run }) {
  const socket = `unix:${folder}/kitty`;
  const settings = [
    'allow_remote_control=socket-only',
    'remember_window_size=no',
    `initial_window_width=${COLUMNS}c`,
    `initial_window_height=${ROWS}c`,
    'cursor_blink_interval=0',
    'update_check_interval=0',
  ].flatMap((setting) => ['-o', setting]);
  const start = ['sh', '-c', `echo $WINDOWID > ${folder}/window; exec ${command}`];
  return {
    argv: ['kitty', '--config', 'NONE', '--listen-on', socket, ...settings, ...start],
    paste: 'ctrl+shift+v',
    text: () => run('kitty', '@', '--to', socket, 'get-text'),
  };
}

/** An app cannot set this through a multiplexer. */
const AROUND = { metaSendsEscape: true };

/** The multiplexers run in xterm, each with a server of its own. */
const TERMINALS = {
  xterm,
  kitty,
  tmux(folder, command, tools) {
    writeFileSync(join(folder, 'tmux.conf'), 'set -g status off\nset -g set-clipboard on\n');
    const tmux = ['-S', `${folder}/tmux`];
    return {
      ...xterm(folder, `tmux -u ${tmux.join(' ')} -f ${folder}/tmux.conf new-session ${command}`, tools, AROUND),
      quit: ['tmux', ...tmux, 'kill-server'],
    };
  },
  screen: (folder, command, tools) => ({
    ...xterm(folder, `screen -U -q -c /dev/null -S subject ${command}`, tools, AROUND),
    quit: ['screen', '-S', 'subject', '-X', 'quit'],
  }),
};

export const TERMINAL_NAMES = Object.keys(TERMINALS);

/** xterm with sixel, as `-ti vt340` starts it. It does not tell the size of a window of over 1,000 pixels. */
const SIXEL_TERMINALS = {
  vt340: (folder, command, tools) => withSixel(xterm(folder, command, tools, AS_SHIPPED)),
  'wide vt340': (folder, command, tools) => withSixel(xterm(folder, command, tools, { ...AS_SHIPPED, faceSize: 22 })),
};
const AS_SHIPPED = { disallowedWindowOps: 'GetWinSizePixels' };
const withSixel = ({ argv, ...rest }) => ({ ...rest, argv: argv.toSpliced(1, 0, '-ti', 'vt340') });

/** Runs the subject in a terminal, from a script that then shows its status and echoes one line as a shell would read it. */
export async function openTerminal(
  display,
  name,
  { layout = 'us', mode = 'fullscreen', subject = 'subject', ready, resources = {} } = {},
) {
  const folder = mkdtempSync(join(tmpdir(), 'runeframe-'));
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    SHELL: '/bin/sh',
    LANG: 'C.UTF-8',
    DISPLAY: display.name,
    SCREENDIR: join(folder, 'screens'),
    LIBGL_ALWAYS_SOFTWARE: '1',
  };
  const run = async (program, ...args) => (await promisify(execFile)(program, args, { env, timeout: 20_000 })).stdout;
  const read = (file) => readFileSync(join(folder, file), 'utf8').trimEnd();
  const script = `
    ${ready ? 'set -m;' : ''} seq 5; echo "earlier output"; before=$(stty -g)
    "${process.execPath}" ${FROM_SOURCE.join(' ')} test/terminals/${subject}.ts ${mode}
    status=$?; if [ $status = 148 ]; then echo stopped; read -r line; fg; status=$?; fi
    echo "status $status"; [ "$before" = "$(stty -g)" ] && echo "same settings"
    while read -r line; do echo "read [$line]"; done`;
  writeFileSync(join(folder, 'script'), script);

  // X takes up the layout of xdotool's keyboard at its first key, which would undo one that was set before.
  await run('xdotool', 'key', 'shift');
  await run('setxkbmap', layout);
  const terminal = (TERMINALS[name] ?? SIXEL_TERMINALS[name])(folder, `sh ${folder}/script`, { run, read }, resources);
  const child = spawn(terminal.argv[0], terminal.argv.slice(1), {
    cwd: ROOT,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let complaints = '';
  child.stderr.on('data', (data) => (complaints += data));
  const down = new Set();
  onTestFinished(async () => {
    for (const key of down) await run('xdotool', 'keyup', key);
    if (terminal.quit) spawnSync(terminal.quit[0], terminal.quit.slice(1), { env, timeout: 20_000 });
    await end(child);
    rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  });

  const window = await eventually(() => {
    if (!/^\d+$/.test(read('window'))) throw new Error('It has no window.');
    return read('window');
  }).catch((cause) => Promise.reject(new Error(`${name} did not start:\n${complaints}`, { cause })));
  const text = async () => (await terminal.text()).replace(/ +$/gm, '').trimEnd();
  /** Waits until the screen has some text or matches a pattern. */
  const shows = (wanted) =>
    eventually(async () => {
      const shown = await text();
      if (typeof wanted === 'string' ? shown.includes(wanted) : wanted.test(shown)) return shown;
      throw new Error(`${wanted} is not on the screen of ${name}, which shows:\n${shown}`);
    });
  await eventually(() => run('xdotool', 'windowfocus', '--sync', window));
  await shows(
    ready ?? (mode === 'inline' ? `width ${COLUMNS}` : `size ${COLUMNS}x${ROWS} releases ${name === 'kitty'}`),
  );

  return {
    shows,
    /** Taps keys, named as xdotool names them. A number is a key's place on the keyboard, whatever the layout. */
    press: (...keys) => run('xdotool', 'key', '--delay', '0', ...keys),
    paste: () => run('xdotool', 'key', '--delay', '0', terminal.paste),
    hold: (key) => down.add(key) && run('xdotool', 'keydown', key),
    release: (key) => down.delete(key) && run('xdotool', 'keyup', key),
    async resize(columns, rows) {
      const [, width, height] = /(\d+)x(\d+)/.exec(await run('xdotool', 'getwindowgeometry', window)).map(Number);
      // Borders are narrower than a cell is, so the division finds the cell's size.
      const changed = (pixels, from, to) => String(pixels + (to - from) * Math.floor(pixels / from));
      await run('xdotool', 'windowsize', window, changed(width, COLUMNS, columns), changed(height, ROWS, rows));
    },
  };
}
