import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export interface Distance {
  url: string;
  /** What the server has sent through it, headers and all. */
  bytes: number;
  /** Ends every connection, and takes no more. */
  close(): void;
}

/** A way to a server on loopback that takes some milliseconds there and back, and as long again to connect. */
export async function startDistance(url: string, roundTrip: number): Promise<Distance> {
  const sockets = new Set<Socket>();
  function carry(from: Socket, to: Socket, notBefore: number): void {
    let queue = Promise.resolve();
    function later(act: () => void): void {
      const due = Math.max(performance.now(), notBefore) + roundTrip / 2;
      queue = queue
        .then(() => new Promise((resolve) => setTimeout(resolve, Math.max(0, due - performance.now()))))
        .then(act);
    }
    sockets.add(from.setNoDelay());
    from.on('data', (chunk) => later(() => to.write(chunk)));
    from.on('close', () => later(() => to.end()));
    from.on('error', () => to.destroy());
  }
  const server = createServer((near) => {
    const far = connect(Number(new URL(url).port), '127.0.0.1');
    carry(near, far, performance.now() + roundTrip);
    carry(far, near, 0);
    far.on('data', (chunk) => {
      distance.bytes += chunk.length;
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const distance = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    bytes: 0,
    close(): void {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
  return distance;
}
