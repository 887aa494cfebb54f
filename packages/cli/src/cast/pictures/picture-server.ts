import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { addressOf } from '../device.ts';

/** Serves a television the one picture that it has just been told of, at an address that cannot be guessed. */
export class PictureServer {
  private readonly host: string;
  private server: Server | undefined;
  private offered: { path: string; bytes: Uint8Array } | undefined;

  /** Nothing listens until there is a picture. */
  constructor(host: string) {
    this.host = host;
  }

  /** Returns the picture's address. */
  async offer(bytes: Uint8Array): Promise<string> {
    this.offered = { path: `/edgefax-${randomBytes(16).toString('hex')}.png`, bytes };
    this.server ??= createServer(({ url }, response) => {
      if (!this.offered || url !== this.offered.path) return void response.writeHead(404).end();
      const headers = { 'Content-Type': 'image/png', 'Cache-Control': 'no-store', 'Access-Control-Allow-Origin': '*' };
      response.writeHead(200, headers).end(this.offered.bytes);
    }).listen(0, this.host);
    if (!this.server.listening) await once(this.server, 'listening');
    const { port } = this.server.address() as AddressInfo;
    return `http://${addressOf({ host: this.host, port })}${this.offered.path}`;
  }

  close(): void {
    this.server?.close().closeAllConnections();
  }
}
