// An office has one meeting room. Booking it takes two steps: ask for the form, then confirm.
import { createServer, type Server } from 'node:http';

export function createApp(): Server {
  let holder: string | null = null;

  /** Each returns the status of its answer. */
  const routes: Record<string, (name: string) => number> = {
    'GET /room': () => 200,

    'GET /booking-form': () => (holder ? 409 : 200),

    'POST /booking': (name) => {
      // BUG, left in for the journey to find: the room may have gone since the form was shown.
      // if (holder) return 409;
      holder = name;
      return 201;
    },

    'DELETE /booking': (name) => {
      if (holder !== name) return 403;
      holder = null;
      return 200;
    },
  };

  return createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
    if (pathname === '/') {
      response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(DOOR_DISPLAY);
      return;
    }
    const status = routes[`${request.method} ${pathname}`]?.(searchParams.get('as') ?? '') ?? 404;
    response.writeHead(status, { 'content-type': 'application/json' });
    response.end(JSON.stringify({ holder }));
  });
}

const DOOR_DISPLAY = `<!doctype html>
<html lang="en">
  <title>Meeting room</title>
  <body style="font: 2rem system-ui; text-align: center; margin-top: 30vh">
    <h1>Meeting room</h1>
    <p role="status"></p>
    <script type="module">
      while (true) {
        const { holder } = await (await fetch('/room')).json();
        document.querySelector('p').textContent = holder ? 'Booked by ' + holder : 'Free';
        await new Promise((resolve) => setTimeout(resolve, 100));
      }
    </script>
  </body>
</html>`;
