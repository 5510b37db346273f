import { createInterface } from 'node:readline';
import { Failure } from '#protocol/failure.ts';
import { printResult, UsageError, wantsJson, write } from '../output.ts';

/** How long the last replies are awaited once stdin has ended. A server owes no reply to a line. */
const LAST_REPLIES_MS = 35_000;
const PLAIN_REPLIES_MS = 2000;

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export async function wsTest(typed: string): Promise<void> {
  const url = URL.parse(typed.includes('://') ? typed : `ws://${typed}`);
  if (!url || !/^(ws|http)s?:$/.test(url.protocol)) throw new UsageError(`${typed} is no WebSocket URL.`);
  const { VIBIUM_TOKEN } = process.env;
  // The token is for our own server, and must not go to just any host.
  if (VIBIUM_TOKEN && ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname) && !url.searchParams.has('token')) {
    url.searchParams.set('token', VIBIUM_TOKEN);
  }
  const socket = new WebSocket(url);
  const closed = new Promise<CloseEvent>((resolve) => socket.addEventListener('close', resolve));
  const opened = new Promise<undefined>((resolve) => socket.addEventListener('open', () => resolve(undefined)));
  const replies: unknown[] = [];
  let owed = 0;
  let onReply = (): void => {};
  socket.addEventListener('message', ({ data }) => {
    const reply = parsed(String(data));
    if (wantsJson()) replies.push(reply);
    else write('stdout', `${data}\n`);
    if (Object(reply).type !== 'event') owed--;
    onReply();
  });
  const refusal = await Promise.race([opened, closed]);
  if (refusal) throw new Failure('connection failed', `Could not connect to ${typed}: ${refusal.reason || 'refused'}.`);

  const talk = async (): Promise<void> => {
    let patience = PLAIN_REPLIES_MS;
    for await (const line of createInterface({ input: process.stdin })) {
      if (!line.trim()) continue;
      if (Object(parsed(line)).id !== undefined) patience = LAST_REPLIES_MS;
      owed++;
      socket.send(line);
    }
    await new Promise<void>((resolve) => {
      onReply = () => void (owed <= 0 && resolve());
      onReply();
      setTimeout(resolve, patience);
    });
  };
  const early = await Promise.race([talk(), closed]);
  if (early && owed > 0)
    throw new Failure('connection failed', `The server closed the connection: ${early.reason || early.code}.`);
  socket.close();
  if (wantsJson()) printResult(replies, '');
}
