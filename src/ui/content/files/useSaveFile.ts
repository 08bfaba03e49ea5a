import type { FileMedia } from '../../../messages/body.ts';
import { download } from '../../kit/browser/download.ts';
import { useAction, type Action } from '../../kit/controls/useAction.ts';

export type FileSaving = Pick<Action, 'busy' | 'problem'> & { save: () => void };

export function useSaveFile(media: FileMedia, load: () => Promise<Uint8Array>): FileSaving {
  const { busy, problem, run } = useAction();
  return { busy, problem, save: () => run(async () => download(media.name ?? 'file', await load())) };
}
