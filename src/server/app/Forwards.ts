import { readAnnotations } from '../../core/reading/annotations.ts';
import type { View } from '../../core/reading/groups.ts';
import { findMessage } from '../../core/reading/timeline.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import { loadMedia } from '../../core/stored/media.ts';
import { deliver, type Route } from '../../core/writing/sending.ts';
import { isComposed } from '../../messages/body.ts';
import { makeForward, type MadeForward } from '../../rules/forward/makeForward.ts';
import { notAllowed } from '../../rules/rights.ts';
import { openWayTo } from '../operations/openWayTo.ts';
import type { Server } from '../Server.ts';

/** @internal A forward that is made and not yet signed. `source` is the stored message that it was made of. */
export type ReadyForward = MadeForward & { source: string };

/** @internal Forwards messages of one chat. What is sent is what was prepared, so that a person can see it first. */
export class Forwards {
  readonly #core: Core;
  readonly #view: View;
  readonly #sent = new Set<string>();

  constructor(server: Server, view: View) {
    this.#core = server[CORE];
    this.#view = view;
  }

  /** Signs and stores nothing. It rejects if any of them cannot be forwarded. */
  prepare(ids: readonly string[]): Promise<ReadyForward[]> {
    return Promise.all(ids.map((id) => this.#prepare(id)));
  }

  /** In order. Another try after a failure sends only the rest. */
  async send(forwards: readonly ReadyForward[], route: Route): Promise<void> {
    await openWayTo(this.#core, route);
    for (const { source, type, fields } of forwards) {
      const errand = `${source} ${route.to.id}`;
      if (this.#sent.has(errand)) continue;
      const media = fields.media && (await loadMedia(this.#core, source, fields.media));
      await deliver(this.#core, route, () => ({ type, fields, media }));
      this.#sent.add(errand);
    }
  }

  async #prepare(id: string): Promise<ReadyForward> {
    const { verified, thread } = (await findMessage(this.#core, this.#view, id)) ?? {};
    if (!verified || !thread || !isComposed(verified.statement.type))
      throw notAllowed('Only a text, recording or file that passes its check can be forwarded.');
    if (thread.versions.some(({ content }) => content.kind === 'absent'))
      throw notAllowed('A version of this message is not on this device, so it cannot be forwarded.');
    const answers = thread.answers.flatMap(({ answer, first }) => (answer === 'withheld' ? [] : first));
    const wanted = new Set([...thread.versions, thread.withdrawal, ...answers].map((each) => each?.id));
    const annotations = (await readAnnotations(this.#core, this.#view, verified.id)).flatMap((each) =>
      each.verified && wanted.has(each.verified.id) ? each.verified.envelope : [],
    );
    const made = await makeForward(
      [verified.envelope, ...annotations],
      await this.#core.directory.keyrings(),
    );
    return { ...made, source: verified.id };
  }
}
