import { eventually } from '@rookery/cli/stack';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cliPath, toolEnvironment } from './build';

/** `rookery` in a real terminal: a tmux server of its own, which has the pty and draws the screen. */
export class Terminal {
  readonly #folder = mkdtempSync(join(tmpdir(), 'rookery-tmux-'));
  #isOpen = true;

  constructor(args: string[], cwd: string) {
    const size = ['-x', '80', '-y', '24'];
    // The shell outlives the command, so that its last screen and its status can be read.
    const shell = ['sh', '-c', '"$@"; echo "exit $?"; read -r line', 'sh', process.execPath];
    const record = [';', 'pipe-pane', `cat > '${join(this.#folder, 'output')}'`];
    this.#tmux('new-session', '-d', ...size, '-c', cwd, ...shell, cliPath, ...args, ...record);
  }

  /** All that it has been sent, for what is on the screen too briefly to be sure of seeing. */
  get output() {
    return readFileSync(join(this.#folder, 'output'), 'utf8');
  }

  get screen() {
    return this.#tmux('capture-pane', '-p');
  }

  press(...keys: string[]) {
    this.#tmux('send-keys', ...keys);
  }

  resize(columns: number, rows: number) {
    this.#tmux('resize-window', '-x', String(columns), '-y', String(rows));
  }

  /** Waits for a screen that has all of these, and returns it. */
  shows(...signs: (string | RegExp)[]) {
    const has = (screen: string) =>
      signs.every((sign) => (typeof sign === 'string' ? screen.includes(sign) : sign.test(screen)));
    const look = async () => {
      await new Promise((resolve) => setTimeout(resolve, 75));
      return [this.screen].find(has);
    };
    return eventually(signs.join(' and '), look, 180_000).catch((error: Error) => {
      throw new Error(`${error.message}\n${this.screen}`);
    });
  }

  /** As when its window is closed: the command gets SIGHUP. */
  close() {
    if (this.#isOpen) this.#tmux('kill-server');
    this.#isOpen = false;
    rmSync(this.#folder, { recursive: true, force: true });
  }

  #tmux(...args: string[]) {
    const socket = join(this.#folder, 'socket');
    return execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', socket, ...args], {
      env: { ...toolEnvironment, LANG: 'C.UTF-8' },
      encoding: 'utf8',
    });
  }
}
