// CASTV2's frames by way of protobufjs, so that the command's own reader and writer have another to agree with.
import protobuf from 'protobufjs';

const CastMessage = protobuf
  .parse(`syntax = "proto2";
    message CastMessage {
      required uint32 version = 1; required string source = 2; required string destination = 3;
      required string namespace = 4; required uint32 kind = 5; optional string text = 6; optional bytes binary = 7;
    }`)
  .root.lookupType('CastMessage');

const google = (name) => `urn:x-cast:com.google.cast.${name}`;
export const [CONNECTION, HEARTBEAT, RECEIVER, MEDIA] = ['tp.connection', 'tp.heartbeat', 'receiver', 'media'].map(
  google,
);

export function framed(body) {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(body.length);
  return Buffer.concat([length, body]);
}

/** `data` may be an object, text as it is to be sent, or bytes. */
export function frameOf(source, destination, namespace, data) {
  const payload = Buffer.isBuffer(data)
    ? { kind: 1, binary: data }
    : { kind: 0, text: typeof data === 'string' ? data : JSON.stringify(data) };
  return framed(CastMessage.encode({ version: 0, source, destination, namespace, ...payload }).finish());
}

export function readFrames(socket, hear) {
  let held = Buffer.alloc(0);
  socket.on('data', (chunk) => {
    held = Buffer.concat([held, chunk]);
    while (held.length >= 4 && held.length >= 4 + held.readUInt32BE()) {
      const end = 4 + held.readUInt32BE();
      const { source, destination, namespace, text } = CastMessage.decode(held.subarray(4, end));
      held = held.subarray(end);
      hear({ source, destination, namespace, data: JSON.parse(text) });
    }
  });
}
