/** Takes a recording's packets in order. The bytes are only good until the call returns. */
export interface PacketSink {
  add(bytes: Uint8Array, offset: number): void;
  /** Says that a few are missing here. */
  gap(): void;
  /** Says that so many are missing here that what follows could be any page's. */
  interrupt(): void;
}
