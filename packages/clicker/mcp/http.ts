import { WebStandardStreamableHTTPServerTransport as Transport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js';
import { ErrorCode, isInitializeRequest } from '@modelcontextprotocol/sdk/types.js';
import { ClientFolder } from '../hosting/client-folder.ts';
import { type Door, listen } from '../hosting/listen.ts';
import { readJson } from '../hosting/message-limits.ts';
import { Refusal } from '../hosting/refusal.ts';
import { DEFAULT_IDLE_MS, type Hosting } from '../hosting/settings.ts';
import { type Slot, Slots } from '../hosting/slots.ts';
import { createServer, type ServerOptions } from './server.ts';

const PATH = '/mcp';
/** How long a client whose event stream broke has to come back. The SDK's client tries after one second. */
const RECONNECT_MS = 5000;
/** The JSON-RPC code for a fault of the server's own choosing. */
const SERVER_ERROR = -32_000;

export interface HttpOptions extends ServerOptions {
  /** Whether the output folder was chosen by the user, and so is for all clients. */
  sharesOutput: boolean;
}

interface Client {
  slot: Slot;
  transport: Transport;
  /** How many requests it has made, by which a timer knows that it has been back. */
  requests: number;
}

/** MCP over Streamable HTTP, with a server and a browser for each session. */
class McpDoor implements Door {
  readonly #clients = new Map<string, Client>();

  constructor(
    private readonly hosting: Hosting,
    private readonly slots: Slots,
    private readonly options: HttpOptions,
  ) {}

  word({ code, message }: Refusal): object {
    const error = { code: code === 'invalid argument' ? ErrorCode.InvalidRequest : SERVER_ERROR, message };
    return { jsonrpc: '2.0', id: null, error };
  }

  async answer(request: Request, path: string): Promise<Response> {
    if (path !== PATH) throw new Refusal(404, 'unknown command', `MCP is served at ${PATH}.`);
    const parsedBody =
      request.method === 'POST' ? ((await readJson(request, this.hosting.maxMessageBytes)) ?? null) : undefined;
    const id = request.headers.get('mcp-session-id');
    if (id === null) {
      if (isInitializeRequest(parsedBody)) return this.#begin(request, parsedBody);
      const message =
        'Begin with initialize (protocolVersion, capabilities, clientInfo), then send its Mcp-Session-Id.';
      throw new Refusal(400, 'invalid argument', message);
    }
    const client = this.#clients.get(id);
    if (!client) throw new Refusal(404, 'not allowed', 'The session has ended, or never began. Initialize a new one.');
    client.requests++;
    using _ = client.slot.busy();
    const response = await client.transport.handleRequest(request, { parsedBody });
    if (!response.ok) return response;
    if (request.method === 'DELETE') await client.slot.end('A client left');
    if (request.method !== 'GET') return response;
    request.signal.addEventListener('abort', () => this.#awaitReturn(client));
    return opened(response);
  }

  /** Most clients leave without a DELETE, and the end of their event stream is the only sign. */
  #awaitReturn(client: Client): void {
    const { requests } = client;
    setTimeout(() => {
      if (client.requests === requests) void client.slot.end('A client disconnected');
    }, RECONNECT_MS);
  }

  async #begin(request: Request, parsedBody: unknown): Promise<Response> {
    const { isRemote, idleMs = DEFAULT_IDLE_MS } = this.hosting;
    const id = crypto.randomUUID();
    const cleanups: (() => Promise<void>)[] = [];
    const slot = this.slots.take(idleMs, async () => {
      this.#clients.delete(id);
      for (const cleanup of cleanups.reverse()) await cleanup();
    });
    using _ = slot.busy();
    try {
      const folder = isRemote && !this.options.sharesOutput ? new ClientFolder() : undefined;
      if (folder) cleanups.push(() => folder.remove());
      const outputFolder = folder?.path ?? this.options.outputFolder;
      const { server, close } = createServer({ ...this.options, outputFolder, isRemote, onCall: () => slot.busy() });
      cleanups.push(close);
      const transport = new Transport({ sessionIdGenerator: () => id });
      await server.connect(transport);
      const response = await transport.handleRequest(request, { parsedBody });
      if (response.ok) this.#clients.set(id, { slot, transport, requests: 0 });
      return response;
    } finally {
      if (!this.#clients.has(id)) await slot.end('A session did not begin');
    }
  }
}

/** Bun holds a response's headers back until its first byte, and an event stream may have none for a long time. */
function opened(stream: Response): Response {
  const opening = new TransformStream({ start: (controller) => controller.enqueue(Buffer.from(': open\n\n')) });
  return new Response(stream.body?.pipeThrough(opening), { headers: stream.headers });
}

/** Starts to listen, and gives the URL. */
export function serveHttp(hosting: Hosting, options: HttpOptions): string {
  const slots = new Slots(hosting.maxSessions);
  return `http://${listen(hosting, slots, new McpDoor(hosting, slots, options))}${PATH}`;
}
