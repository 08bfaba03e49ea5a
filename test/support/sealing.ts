import { seal, signPacket } from '../../src/sync/packet.ts';

/** An envelope for a card's first device. */
export const sealPacket = async (header, chunk, key, to) => seal(await signPacket(header, chunk, key), to);
