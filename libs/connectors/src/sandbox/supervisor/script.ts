// The program that runs in the sandbox and starts each command. It is text for `node -e`, because
// the sandbox hides Rookery's own files. It speaks the protocol of protocol.ts.

const KILLING = String.raw`
// Inherited by all that a command starts, so it finds a daemon that has left its process group.
const TAG = 'ROOKERY_COMMAND_ID';
const groups = new Map();

const attempt = (action) => { try { return action(); } catch { return undefined; } };

function describe(pid) {
  const stat = fs.readFileSync('/proc/' + pid + '/stat', 'latin1');
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { pid: +pid, state: fields[0], parent: +fields[1], session: +fields[3], born: +fields[19] };
}

// Empty where there is no /proc. The process group is then all there is to go by.
function processesOf(idPrefix, leaders) {
  const self = attempt(() => describe(process.pid));
  const candidates = (self ? fs.readdirSync('/proc') : [])
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => attempt(() => describe(pid)))
    .filter((each) => each && each.state !== 'Z' && each.born >= self.born);
  const isTagged = ({ pid }) =>
    attempt(() => fs.readFileSync('/proc/' + pid + '/environ').includes(TAG + '=' + idPrefix));

  const tree = new Set(candidates.filter((each) => leaders.includes(each.session) || isTagged(each)));
  for (const { pid } of tree) {
    for (const each of candidates) if (each.parent === pid) tree.add(each);
  }
  return [...tree].map(({ pid }) => pid);
}

function killCommands(idPrefix) {
  const leaders = [...groups].filter(([id]) => id.startsWith(idPrefix)).map(([, pid]) => pid);
  // Again and again, since a process may fork between being listed and being killed.
  for (let round = 0; round < 200; round++) {
    const pids = processesOf(idPrefix, leaders);
    for (const pid of [...leaders.map((leader) => -leader), ...pids]) {
      attempt(() => process.kill(pid, 'SIGKILL'));
    }
    if (pids.length === 0) return;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
  }
}

// The number of an empty group may be given to a stranger.
function forgetEmptyGroups() {
  for (const [id, pid] of groups) if (!attempt(() => process.kill(-pid, 0))) groups.delete(id);
}
`;

const RUNNING = String.raw`
const running = new Set();

// Blocks while Rookery is not reading, which in turn blocks a command that floods its output.
function report(message) {
  const line = Buffer.from(JSON.stringify(message) + '\n');
  for (let sent = 0; sent < line.length; ) sent += fs.writeSync(1, line, sent);
}

// Node would give the command sockets, on which /dev/stdin and /dev/stderr cannot be opened.
function openStreams(input = '') {
  const folder = fs.mkdtempSync(os.tmpdir() + '/rookery-');
  try {
    fs.writeFileSync(folder + '/in', input);
    execFileSync('mkfifo', [folder + '/out']);
    const fd = fs.openSync(folder + '/out', fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    return {
      output: new net.Socket({ fd, writable: false }).setEncoding('utf8'),
      stdin: fs.openSync(folder + '/in', 'r'),
      stdout: fs.openSync(folder + '/out', 'w'),
    };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

async function execute({ id, shell, command, cwd, env, input }) {
  attempt(() => fs.mkdirSync(env.TMPDIR, { recursive: true }));
  const { output, stdin, stdout } = openStreams(input);
  const drained = new Promise((resolve) => output.on('close', resolve).on('error', resolve));
  let forward = (text) => report({ type: 'output', id, text });
  output.on('data', (text) => forward(text));

  let child;
  try {
    child = spawn(shell, ['-c', '--', command], {
      argv0: 'bash',
      cwd,
      env: { ...proxyEnv, ...env, [TAG]: id },
      stdio: [stdin, stdout, stdout],
      detached: true,
    });
  } finally {
    fs.closeSync(stdin);
    fs.closeSync(stdout);
  }
  if (child.pid) groups.set(id, child.pid);
  running.add(id);
  const [code] = await once(child, 'exit').finally(() => running.delete(id));

  // A background process may hold the pipe for good. One more turn of the loop empties it.
  await Promise.race([drained, timers.setTimeout(100).then(() => timers.setImmediate())]);
  // The pipe is still read, or that process would block on its next log line.
  forward = () => {};
  forgetEmptyGroups();
  return code;
}

async function handle(request) {
  const { type, id } = request;
  if (type === 'kill') return running.has(id) && killCommands(id);
  const code = await execute(request).catch((error) => {
    const reason = error.code === 'E2BIG' ? 'it is too long' : error.message.slice(0, 500);
    report({ type: 'output', id, text: 'The command could not start: ' + reason + '\n' });
    return 126;
  });
  report({ type: 'exit', id, code });
}
`;

const BRIDGING = String.raw`
const proxyEnv = {};

async function openBridge({ port, socket }) {
  const server = net.createServer({ allowHalfOpen: true }, (inner) => {
    const outer = net.connect({ path: socket, allowHalfOpen: true });
    inner.on('error', () => outer.destroy()).pipe(outer);
    outer.on('error', () => inner.destroy()).pipe(inner);
  });
  await once(server.listen(port === 'proxy' ? 0 : port, '127.0.0.1'), 'listening');
  if (port !== 'proxy') return;

  const url = 'http://127.0.0.1:' + server.address().port;
  const names = { http_proxy: url, https_proxy: url, no_proxy: 'localhost,127.0.0.1,::1' };
  for (const [name, value] of Object.entries(names)) {
    proxyEnv[name] = proxyEnv[name.toUpperCase()] = value;
  }
}
`;

export const SUPERVISOR_SCRIPT = String.raw`
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const timers = require('node:timers/promises');
${KILLING}${RUNNING}${BRIDGING}
const { idPrefix, bridges } = JSON.parse(process.argv[1]);

// An agent that clears up its servers by the name "node" should not hit this process.
process.title = 'rookery-sandbox';
process.on('SIGUSR1', () => {}); // Would open the debugger.
process.on('SIGTERM', () => process.exit());
process.on('exit', () => killCommands(idPrefix));
setInterval(forgetEmptyGroups, 1000);

let unfinished = '';
process.stdin.setEncoding('utf8').on('data', (text) => {
  const lines = text.split('\n');
  lines[0] = unfinished + lines[0];
  unfinished = lines.pop();
  for (const line of lines) handle(JSON.parse(line));
});
// Also what happens when the worker dies.
process.stdin.on('end', () => process.exit());

Promise.all(bridges.map(openBridge)).then(() => report({ type: 'ready' }));
`;
