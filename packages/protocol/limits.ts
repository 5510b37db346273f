/** The largest message that the server takes. A larger one ends its connection. */
export const MAX_MESSAGE_BYTES: number = 128 * 2 ** 20;

/** The largest message from a remote client, who shares the server's memory with others. */
export const MAX_REMOTE_MESSAGE_BYTES: number = 16 * 2 ** 20;

/** How deep the arrays and objects of a message may be nested. Whatever reads them recurses. */
export const MAX_MESSAGE_DEPTH: number = 2000;
