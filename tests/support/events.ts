import { eventually } from '@rookery/cli/stack';

/** Listens to the API's server-sent events. */
export async function watchChanges(apiUrl: string, token: string) {
  const stop = new AbortController();
  const response = await fetch(`${apiUrl}/api/v1/events`, {
    headers: { authorization: `Bearer ${token}` },
    signal: stop.signal,
  });
  expect(response.headers.get('content-type')).toMatch(/^text\/event-stream/);
  let text = '';
  const ended = (async () => {
    for await (const piece of response.body!.pipeThrough(new TextDecoderStream())) text += piece;
  })();
  ended.catch(() => undefined);
  const topics = () =>
    [...text.matchAll(/^event: change\ndata: (\w+)\n\n/gm)].map(([, one]) => one);
  return {
    topics,
    /** Rejects if the stream broke off. */
    ended,
    hears: (topic: string) => eventually(`a change to ${topic}`, () => topics().includes(topic)),
    close: () => stop.abort(),
  };
}
