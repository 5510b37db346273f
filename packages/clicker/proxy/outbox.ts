import type { ServerWebSocket } from 'bun';

/** Sends messages in order. Bun drops what is sent while too much is buffered, so those wait here. */
export class Outbox {
  readonly #waiting: (() => void)[] = [];
  #isFull = false;

  constructor(private readonly socket: ServerWebSocket<unknown>) {}

  send(message: object): void {
    const text = JSON.stringify(message);
    this.#enqueue(() => {
      this.#isFull = this.socket.send(text) === -1;
    });
  }

  /** Closes the socket after all that has been sent. */
  close(code: number, reason: string): void {
    // A close frame holds at most 123 bytes of reason.
    this.#enqueue(() => this.socket.close(code, reason.replace(/[^ -~]/g, ' ').slice(0, 123)));
  }

  drain(): void {
    this.#isFull = this.socket.getBufferedAmount() > 0;
    while (!this.#isFull && this.#waiting.length > 0) this.#waiting.shift()?.();
  }

  #enqueue(step: () => void): void {
    if (this.#isFull) this.#waiting.push(step);
    else step();
  }
}
