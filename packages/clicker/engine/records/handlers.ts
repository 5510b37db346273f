import type { Handlers } from '../handler.ts';

export const recordsHandlers = {} satisfies Partial<Handlers>;
