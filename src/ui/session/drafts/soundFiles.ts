import type { FileMedia } from '../../../messages/body.ts';

/** Systems call these video by their ending, also when they hold only sound, as our own notes do. */
const EITHER = /^(video\/(webm|ogg|x-matroska|matroska|mp4)|application\/ogg)$/;

export function mayBeSound({ type, name }: File): boolean {
  return type.startsWith('audio/') || EITHER.test(type) || /\.(weba|opus|mka|m4[ab]|flac)$/i.test(name);
}

/** The true type of a sound that its system did not call one. It is signed with the file, which then gets a player. */
export async function soundOf(file: File, bytes: Uint8Array): Promise<Partial<Pick<FileMedia, 'type'>>> {
  if (file.type.startsWith('audio/') || !mayBeSound(file)) return {};
  try {
    return { type: await (await import('../../../audio/container.ts')).soundType(bytes) };
  } catch {
    return {};
  }
}
