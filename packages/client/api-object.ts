import type { Connection } from './connection.ts';
import type { Commands } from './generated/commands.ts';
import type { Page } from './page.ts';

/** The base of every object with methods that the API hands out. The sync API gives each of them a twin. */
export class ApiObject {
  /** Makes the type nominal, so that plain data is not taken for one. */
  declare protected readonly isApiObject: true;
}

type Name = keyof Commands;
type Params<N extends Name> = Commands[N]['params'];

/** A command's parameters, less those that the method takes by position or knows by itself. */
export type Options<N extends Name, Positional extends string = never> = Omit<
  Params<N>,
  'context' | 'selector' | Positional
>;
export type Result<N extends Name> = Commands[N]['result'];

/** The way to one page, shared by the page and all that belongs to it. */
export class Channel {
  constructor(
    readonly connection: Connection,
    readonly context: string,
    /** The one `Page` for a context. */
    readonly pageOf: (context: string) => Page,
  ) {}

  call<N extends Name>(name: N, params: Omit<Params<N>, 'context'>, site?: Error): Promise<Result<N>> {
    return this.connection.send(`vibium:${name}`, { ...params, context: this.context }, site);
  }

  /** Runs a command whose result tells the caller nothing. */
  async act<N extends Name>(name: N, params: Omit<Params<N>, 'context'>): Promise<void> {
    await this.call(name, params);
  }
}
