import type { Stage } from '../../../server/app/vocabulary.ts';

export const STAGE_WORDS: Record<Stage, { label: string; meaning: string }> = {
  waiting: { label: 'Waiting', meaning: 'It has not gone to them yet.' },
  sent: { label: 'Sent', meaning: 'The relay says that it has it.' },
  delivered: { label: 'Delivered', meaning: 'Their device signed for it.' },
  read: { label: 'Read', meaning: 'They signed a receipt.' },
};
