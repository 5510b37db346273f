import type { Handlers } from '../handler.ts';

export const networkHandlers = {} satisfies Partial<Handlers>;
