import { Capture } from '../../../audio/Capture.ts';
import { messageOf } from '../../../error.ts';
import { Drafts } from '../../../server/app/Drafts.ts';
import type { Route } from '../../../server/app/vocabulary.ts';
import type { Server } from '../../../server/Server.ts';
import { Model } from '../live/Model.ts';
import { silence } from '../tab/sound.ts';
import { draftQueue, tracked } from './draftQueue.ts';
import type { Typing } from './Typing.ts';
import type { VoiceDraft, VoiceState } from './VoiceDraft.ts';

const code = (): Promise<typeof import('./VoiceDraft.ts')> => import('./VoiceDraft.ts');

export interface LazyVoiceState extends Omit<VoiceState, 'phase'> {
  phase: VoiceState['phase'] | 'starting';
  /** Once its code has loaded. */
  draft?: VoiceDraft;
  /** The problem is that there is no microphone to be had. */
  noMicrophone?: boolean;
  /** While the button is held down: what letting go would do. */
  hold?: 'send' | 'cancel';
}

/** Stands for a chat's `VoiceDraft`, whose code loads only to record, to attach a sound, or for a take that was left unsent. */
export class LazyVoiceDraft extends Model<LazyVoiceState> {
  readonly #server: Server;
  readonly #route: Route;
  readonly #typing: Typing;
  #visit = new AbortController();
  #close: (() => void) | undefined;

  constructor(server: Server, route: Route, typing: Typing) {
    super({ phase: 'idle' });
    this.#server = server;
    this.#route = route;
    this.#typing = typing;
  }

  open(): () => void {
    this.#visit = new AbortController();
    draftQueue(() => new Drafts(this.#server, this.#route).findTake())
      .then(async (take) => take && this.#use())
      .catch((error: unknown) => this.update({ problem: messageOf(error) }));
    return () => {
      this.#visit.abort();
      this.#leave();
    };
  }

  /** The microphone waits for no code. */
  record(): void {
    if (this.state.phase !== 'idle') return;
    silence.tell();
    this.update({ phase: 'starting', problem: undefined, noMicrophone: false });
    Capture.start(this.#visit.signal).then(
      (capture) =>
        this.#use((draft) => draft.record(capture)).catch((error: unknown) => {
          capture.stop();
          this.update({ phase: 'idle', problem: messageOf(error) });
        }),
      (error: unknown) => {
        if (this.state.phase === 'starting')
          this.update({ phase: 'idle', problem: messageOf(error), noMicrophone: true });
      },
    );
    code().catch(() => undefined);
  }

  setHold(hold: LazyVoiceState['hold']): void {
    if (hold !== this.state.hold) this.update({ hold });
  }

  /** `otherwise` takes over a file that cannot be a voice message. */
  attach(file: File, otherwise?: () => void): void {
    this.#use((draft) => draft.attach(file, otherwise)).catch(
      otherwise ?? ((error: unknown) => this.update({ problem: messageOf(error) })),
    );
  }

  dismiss(): void {
    if (this.state.draft?.state.problem) this.state.draft.dismiss();
    this.update({ problem: undefined, noMicrophone: false });
  }

  /** Also if the chat was left while the code loaded, so that what was recorded by then becomes a draft. */
  #use(act?: (draft: VoiceDraft) => void): Promise<void> {
    return tracked(
      code().then(({ VoiceDraft }) => {
        const draft = this.state.draft ?? new VoiceDraft(this.#server, this.#route, this.#typing);
        if (!this.state.draft) draft.subscribe(() => this.update({ ...draft.state, noMicrophone: false }));
        this.update({ draft });
        this.#close ??= draft.open();
        act?.(draft);
        if (this.#visit.signal.aborted) this.#leave();
      }),
    );
  }

  #leave(): void {
    this.#close?.();
    this.#close = undefined;
  }
}
