import type { CommandName, Params, Result } from '#protocol/table.ts';
import type { Call } from './call.ts';

/** What carries out each command of the table. */
export type Handlers = {
  [Name in CommandName]: (params: Params<Name>, call: Call) => Result<Name> | Promise<Result<Name>>;
};
