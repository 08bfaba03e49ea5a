import type { Media } from '../../../messages/body.ts';
import { useJobRunner } from '../live/useJob.ts';

/** Gives a recording or file out of a proof, only if it is what the body names. */
export function useProofMedia(proof: File): (media: Media) => Promise<Uint8Array> {
  const runJob = useJobRunner();
  return (media) => runJob('proofMedia', [proof, media]);
}
