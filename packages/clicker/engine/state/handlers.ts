import type { Handlers } from '../handler.ts';

export const stateHandlers = {} satisfies Partial<Handlers>;
