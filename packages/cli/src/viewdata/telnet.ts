// Just enough of RFC 854 for a telnet client to be a terminal.
const [SE, SB, WILL, WONT, DO, DONT, IAC] = [240, 250, 251, 252, 253, 254, 255];
const ECHO = 1;
const SUPPRESS_GO_AHEAD = 3;

/** Takes telnet's commands out of what a caller sends, wherever the stream is cut, and answers them. */
export class Telnet {
  /** Whether the caller has shown itself to be a telnet client. */
  isSpoken = false;
  private command: number[] = [];
  private readonly agreed = new Set<number>();

  /** Asks the client to send each key as it is pressed, and not to echo. */
  offer(): Uint8Array {
    return Uint8Array.from([ECHO, SUPPRESS_GO_AHEAD].flatMap((option) => this.answer(DO, option)));
  }

  receive(bytes: Uint8Array): { keys: Uint8Array; replies: Uint8Array } {
    const keys: number[] = [];
    const replies: number[] = [];
    for (const byte of bytes) {
      const [first, verb] = this.command;
      if (first === undefined) (byte === IAC ? this.command : keys).push(byte);
      else if (verb === SB)
        this.command = this.command[2] === IAC && byte === SE ? [] : [IAC, SB, this.command[2] === IAC ? 0 : byte];
      else if (verb !== undefined) {
        replies.push(...this.answer(verb, byte));
        this.command = [];
      } else if (byte === IAC || byte < SE) {
        // From a terminal that sends parity, 255 is just the delete key.
        keys.push(IAC, ...(byte === IAC ? [] : [byte]));
        this.command = [];
      } else {
        this.isSpoken = true;
        this.command = byte >= SB ? [IAC, byte] : [];
      }
    }
    return { keys: Uint8Array.from(keys), replies: Uint8Array.from(replies) };
  }

  escape(bytes: Uint8Array): Uint8Array {
    return this.isSpoken && bytes.includes(IAC)
      ? Uint8Array.from([...bytes].flatMap((byte) => (byte === IAC ? [IAC, IAC] : [byte])))
      : bytes;
  }

  /** Nothing that is already agreed is answered again, or the two sides would go on for ever. */
  private answer(verb: number, option: number): number[] {
    if (verb === WILL) return [IAC, DONT, option];
    if (verb === DONT) return this.agreed.delete(option) ? [IAC, WONT, option] : [];
    if (verb !== DO || this.agreed.has(option)) return [];
    if (option !== ECHO && option !== SUPPRESS_GO_AHEAD) return [IAC, WONT, option];
    this.agreed.add(option);
    return [IAC, WILL, option];
  }
}
