// The program that stands in for the worker on a remote machine. `node guest.cjs REQUEST` hands one
// request to a daemon, which it starts if need be, and prints the answer. guest.ts is the other end.

/** Of the files that commands write in one session, and that git does not ignore. */
export const MAX_COLLECTED_BYTES = 64 * 2 ** 20;
/** Files and output travel in parts of about this size. */
export const PART_BYTES = 4 * 2 ** 20;

const FILES = String.raw`
// Names need not be UTF-8, so they are kept in latin1, which any bytes survive.
const at = (path) => Buffer.concat([Buffer.from(files + '/'), Buffer.from(path, 'latin1')]);
const parentsOf = (path) => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
const lstat = (path) => attempt(() => fs.lstatSync(at(path)));
const stampOf = (stats) => [stats.mode, stats.size, stats.mtimeMs, stats.ctimeMs].join();

// How each file looked when the worker last had the same. It outlasts a restart.
const saved = attempt(() => JSON.parse(fs.readFileSync('agreed', 'utf8'))) ?? {};
const agreed = new Map(saved.stamps);
let collections = saved.collections ?? 0;
function save() {
  fs.writeFileSync('agreed.new', JSON.stringify({ stamps: [...agreed], collections }));
  fs.renameSync('agreed.new', 'agreed');
}

function put({ changes }) {
  for (const { path, kind, data } of changes) {
    attempt(() => fs.rmSync(at(path), { recursive: true }));
    if (kind === 'gone') {
      for (const parent of parentsOf(path).reverse()) attempt(() => fs.rmdirSync(at(parent)));
      agreed.set(path, 'gone');
      continue;
    }
    for (const parent of parentsOf(path)) {
      if (lstat(parent)?.isDirectory()) continue;
      attempt(() => fs.unlinkSync(at(parent)));
      fs.mkdirSync(at(parent));
    }
    const bytes = Buffer.from(data, 'base64');
    if (kind === 'link') fs.symlinkSync(bytes, at(path));
    else fs.writeFileSync(at(path), bytes, { mode: kind === 'program' ? 0o755 : 0o644 });
    if (!path.startsWith('.git/')) agreed.set(path, stampOf(lstat(path)));
  }
  save();
  return {};
}

function ignoredAmong(paths) {
  const { status, stdout, stderr } = spawnSync(
    'git',
    ['--git-dir', folder + '/git', '--work-tree', '.', '-c', 'core.excludesFile=' + folder + '/ignored',
      'check-ignore', '--no-index', '--stdin', '-z'],
    // The ./ keeps a name that starts with a colon from being read as a pattern.
    { cwd: files, input: Buffer.from(paths.map((path) => './' + path + '\0').join(''), 'latin1'), maxBuffer: Infinity },
  );
  if (status !== 0 && status !== 1) throw new Error('git check-ignore failed: ' + stderr);
  return new Set(stdout.toString('latin1').split('\0').map((path) => path.slice(2)));
}

// A level at a time, so that an ignored folder is never entered. What the worker has is never ignored.
function listFiles() {
  const knownFolders = new Set([...agreed.keys()].flatMap(parentsOf));
  const found = new Map();
  for (let level = ['']; level.length > 0; ) {
    const paths = level.flatMap((prefix) =>
      (attempt(() => fs.readdirSync(at(prefix), 'latin1')) ?? [])
        .filter((name) => name !== '.git')
        .map((name) => prefix + name),
    );
    const fresh = paths.filter((path) => !agreed.has(path) && !knownFolders.has(path));
    const ignored = fresh.length > 0 ? ignoredAmong(fresh) : new Set();
    level = [];
    for (const path of paths) {
      const stats = ignored.has(path) ? undefined : lstat(path);
      if (stats?.isDirectory()) level.push(path + '/');
      else if (stats?.isFile() || stats?.isSymbolicLink()) found.set(path, stats);
    }
  }
  return found;
}

function collect({ received }) {
  if (received !== collections) return { failure: 'out-of-step' };
  const found = listFiles();
  const written = [...found].filter(([path, stats]) => agreed.get(path) !== stampOf(stats));
  if (written.reduce((sum, [, { size }]) => sum + size, 0) > ${MAX_COLLECTED_BYTES}) {
    const [[path]] = written.sort((a, b) => b[1].size - a[1].size);
    return { failure: 'too-large', detail: Buffer.from(path, 'latin1').toString() };
  }

  const changes = [];
  for (const [path, stamp] of agreed) {
    if (stamp === 'gone' || found.has(path)) continue;
    changes.push({ path, kind: 'gone', data: '' });
    agreed.set(path, 'gone');
  }
  for (let bytes = 0; bytes < ${PART_BYTES} && written.length > 0; ) {
    const [path, stats] = written.pop();
    const kind = stats.isSymbolicLink() ? 'link' : stats.mode & 0o100 ? 'program' : 'file';
    const data = kind === 'link' ? fs.readlinkSync(at(path), 'buffer') : fs.readFileSync(at(path));
    changes.push({ path, kind, data: data.toString('base64') });
    agreed.set(path, stampOf(stats));
    bytes += data.length + path.length;
  }
  collections++;
  save();
  return { changes, more: written.length > 0 };
}

function prepare({ ignored }) {
  const find = (name) => spawnSync('sh', ['-c', 'command -v ' + name]).stdout.toString().trim();
  for (const name of ['bash', 'git']) if (!find(name)) return { failure: 'missing', detail: name };
  fs.mkdirSync(files, { recursive: true });
  fs.mkdirSync(folder + '/home', { recursive: true });
  fs.writeFileSync('ignored', ignored);
  spawnSync('git', ['init', '--bare', '--template=', 'git']);
  return { shell: find('bash'), dir: files, home: folder + '/home', env: process.env };
}
`;

const PROCESSES = String.raw`
const children = new Map();

function launch({ child: id, nodeArguments }) {
  const child = spawn(process.execPath, nodeArguments, { cwd: '/', stdio: ['pipe', 'pipe', 'ignore'] });
  const entry = { child, parts: [], bytes: 0, ended: false, wake() {} };
  child.stdin.on('error', () => {});
  child.stdout.on('data', (part) => {
    entry.parts.push(part);
    // Holds back a command that floods its output, as a full pipe would.
    if ((entry.bytes += part.length) >= ${PART_BYTES}) child.stdout.pause();
    entry.wake();
  });
  const end = () => ((entry.ended = true), entry.wake());
  child.on('close', end).on('error', end);
  children.set(id, entry);
  return receive({ child: id });
}

async function receive({ child: id }) {
  const entry = children.get(id);
  if (entry.bytes === 0 && !entry.ended) {
    await new Promise((resolve) => ((entry.wake = resolve), setTimeout(resolve, 20000)));
  }
  // A short command's output and its end then share one answer.
  if (!entry.ended && entry.bytes < ${PART_BYTES}) await sleep(20);
  const data = Buffer.concat(entry.parts.splice(0)).toString('base64');
  entry.bytes = 0;
  entry.child.stdout.resume();
  return { data, ended: entry.ended };
}

function send({ child: id, text, end }) {
  const { stdin } = children.get(id).child;
  if (end) stdin.end();
  else stdin.write(text);
  return {};
}

function kill({ child: id }) {
  const { child } = children.get(id);
  child.stdout.destroy();
  child.kill('SIGTERM');
  setTimeout(() => child.kill('SIGKILL'), 1000);
  return {};
}
`;

const SERVING = String.raw`
const operations = { prepare, put, collect, launch, receive, send, kill };
// The worker asks again when it gets no answer. It has one request in flight in each lane.
const lanes = new Map();

async function perform(request) {
  if (request.type !== 'launch' && request.child && !children.has(request.child)) return { failure: 'restarted' };
  try {
    return await operations[request.type](request);
  } catch (error) {
    return { failure: 'error', detail: error.message };
  }
}

// A request is its serial number, its lane, and its packed body or the name of a file that holds it.
function answer(line) {
  const [serial, lane, body] = line.split(' ');
  if (!(lanes.get(lane)?.serial >= Number(serial))) {
    const file = body.startsWith('@') && body.slice(1);
    const packed = file ? fs.readFileSync(file) : Buffer.from(body, 'base64');
    if (file) fs.rmSync(file);
    const reply = perform(JSON.parse(zlib.gunzipSync(packed))).then(
      (result) => '<' + zlib.gzipSync(JSON.stringify(result), { level: 1 }).toString('base64') + '>',
    );
    lanes.set(lane, { serial: Number(serial), reply });
  }
  return lanes.get(lane).reply;
}

function serve() {
  // An agent that clears up its servers by the name "node" should not hit this process.
  process.title = 'rookery-guest';
  fs.rmSync('socket', { force: true });
  net
    .createServer({ allowHalfOpen: true }, (socket) => {
      let line = '';
      socket.on('error', () => {}).on('data', (text) => (line += text));
      socket.on('end', async () => socket.end(await attempt(() => answer(line))));
    })
    .listen('socket');
}

function ask(line, tries = 0) {
  const socket = net.connect('socket', () => socket.end(line).pipe(process.stdout));
  socket.on('error', (error) => {
    if (tries === 500) throw error;
    if (tries === 0) spawn(process.execPath, [__filename], { detached: true, stdio: 'ignore' }).unref();
    setTimeout(ask, 20, line, tries + 1);
  });
}
`;

export const GUEST_SCRIPT = String.raw`
const { spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const net = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');
const zlib = require('node:zlib');

const attempt = (action) => { try { return action(); } catch { return undefined; } };
const folder = __dirname;
const files = folder + '/files';
// The socket is named from here, since its path is limited to 108 bytes.
process.chdir(folder);
${FILES}${PROCESSES}${SERVING}
if (process.argv.length > 2) ask(process.argv.slice(2).join(' '));
else serve();
`;
