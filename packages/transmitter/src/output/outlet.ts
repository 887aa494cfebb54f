import type { Output } from '@edgefax/core/air';
import { linesNote, outputFor, programOutput } from '../lines.ts';
import type { Log } from '../log.ts';
import type { OutputOptions } from '../options.ts';
import { Pacer } from './pacer.ts';
import { PacketServer } from './packet-server.ts';
import { type FrameSource, type Producer, producerFor } from './producer.ts';
import { openSink, type Sink } from './sink.ts';

function tapped(source: FrameSource, server: PacketServer): FrameSource {
  return {
    get lines() {
      return source.lines;
    },
    get settings() {
      return source.settings;
    },
    nextFrame(time) {
      const packets = source.nextFrame(time);
      if (packets) server.send(packets, source.lines);
      return packets;
    },
  };
}

/** All that a source's frames go through on their way out: the format, the pacing, the sink and any packet server. */
export class Outlet {
  readonly producer: Producer;
  readonly pacer: Pacer;
  readonly sink: Sink;
  /** Settles if it can take no more. */
  readonly ended: Promise<void>;
  private readonly server: PacketServer | undefined;
  private readonly source: FrameSource;
  private readonly options: OutputOptions;
  private readonly log: Log;
  private note: string | undefined;

  constructor(source: FrameSource, options: OutputOptions, log: Log) {
    this.source = source;
    this.options = options;
    this.log = log;
    this.sink = openSink(options, log);
    this.server = options.packetServer && new PacketServer(options.packetServer, log);
    this.producer = producerFor(options.format, this.server ? tapped(source, this.server) : source, options.pid);
    this.pacer = new Pacer(this.producer, this.sink, this.server !== undefined);
    this.ended = Promise.race([this.sink.ended, ...(this.server ? [this.server.ended] : [])]);
    // It may fail before anyone is waiting on it.
    this.ended.catch(() => undefined);
  }

  /** Sets the sink up for the source's lines, and what the server has said of this device. */
  configure(remote: Output): void {
    const { options, source } = this;
    const count = source.settings?.linesPerField;
    const note = linesNote(options, remote, count === undefined ? undefined : [count, count]);
    if (note && note !== this.note) this.log(note);
    this.note = note;
    this.sink.configure(programOutput(options, remote, source.lines), outputFor(options, remote));
  }

  async close(): Promise<void> {
    this.pacer.stop();
    this.server?.close();
    await this.sink.close();
  }
}
