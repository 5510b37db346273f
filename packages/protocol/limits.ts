/** The largest message that the server takes. A larger one ends its connection. */
export const MAX_MESSAGE_BYTES: number = 128 * 2 ** 20;
