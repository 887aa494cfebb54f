// The teletext packets in a stream of bytes, which is either T42 or a DVB transport stream.
import { PACKET_SIZE } from '@edgefax/core/air';
import {
  concatenate,
  looksLikePackets,
  looksLikeTransportStream,
  type PacketSink,
  T42Reader,
  TransportReader,
} from '@edgefax/core/internal';
import type { Log } from '../terminal.ts';

/** What has not shown itself to be either by now is taken as T42, which is then mostly noise or idle lines. */
const MOST_UNDECIDED_BYTES = 4096;

export class Unwrapper {
  private readonly pid: number | undefined;
  private readonly packets: Uint8Array[] = [];
  private readonly sink: PacketSink = {
    add: (bytes, offset) => this.packets.push(new Uint8Array(bytes.subarray(offset, offset + PACKET_SIZE))),
    gap: () => undefined,
    interrupt: () => undefined,
  };
  private head: Uint8Array = new Uint8Array();
  private reader: T42Reader | TransportReader | undefined;

  constructor(pid?: number) {
    this.pid = pid;
  }

  /** Returns the packets that are now complete. */
  add(chunk: Uint8Array): Uint8Array[] {
    if (this.reader) this.reader.add(chunk);
    else {
      this.head = concatenate([this.head, chunk]);
      if (this.head.length > MOST_UNDECIDED_BYTES || looksLikePackets(this.head)) this.decide();
    }
    return this.packets.splice(0);
  }

  /** Returns the last packets. Throws if a transport stream had no teletext. */
  end(warn: Log): Uint8Array[] {
    const reader = this.reader ?? this.decide();
    if (reader instanceof TransportReader) for (const warning of reader.end().warnings) warn(warning);
    else if (reader.leftOver > 0) warn(`the stream ends ${reader.leftOver} bytes into a packet`);
    return this.packets.splice(0);
  }

  private decide(): T42Reader | TransportReader {
    const { head, sink, pid } = this;
    this.reader =
      pid !== undefined || looksLikeTransportStream(head) ? new TransportReader(sink, pid) : new T42Reader(sink);
    this.reader.add(head);
    return this.reader;
  }
}
