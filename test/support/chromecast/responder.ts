import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import mdns from 'multicast-dns';
import { onTestFinished } from 'vitest';

const SERVICE = '_googlecast._tcp.local';

/** A device's mDNS records. A dongle's `ca` has the bits for video and audio; a speaker's is 2052. */
export function recordsOf({
  name,
  port = 8009,
  address = '127.0.0.1',
  ca = 201_221,
  model = 'Chromecast',
  busy = false,
}) {
  const id = Buffer.from(name).toString('hex');
  const [instance, target] = [`Chromecast-${id}.${SERVICE}`, `${id}.local`];
  const attributes = [`id=${id}`, `fn=${name}`, `md=${model}`, `ca=${ca}`, `st=${Number(busy)}`, 've=05'];
  return [
    { type: 'PTR', name: SERVICE, ttl: 120, data: instance },
    { type: 'SRV', name: instance, ttl: 120, data: { target, port } },
    { type: 'TXT', name: instance, ttl: 120, data: attributes },
    { type: 'A', name: target, ttl: 120, data: address },
  ];
}

/** Answers mDNS questions on a loopback port, for `devices` as they are at the time. A `terse` one volunteers nothing. */
export async function startResponder(devices, atEnd = onTestFinished) {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  const responder = mdns({ socket, multicast: false, port: 0, ip: '127.0.0.1' });
  responder.on('query', ({ questions }, asker) => {
    for (const device of devices) {
      const records = recordsOf(device);
      const answers = records.filter(({ name, type }) =>
        questions.some((each) => each.name.toLowerCase() === name.toLowerCase() && each.type === type),
      );
      const additionals = device.terse ? [] : records.filter((record) => !answers.includes(record));
      if (answers.length > 0) responder.respond({ answers, additionals }, asker);
    }
  });
  atEnd(() => responder.destroy());
  return { devices, env: { EDGEFAX_MDNS: `127.0.0.1:${socket.address().port}` } };
}
