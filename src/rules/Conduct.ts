import type { CountersignError } from '../error.ts';
import { rosterOf } from '../messages/body.ts';
import type { Statement } from '../messages/statement.ts';
import { Group } from './Group.ts';
import type { Spoken } from './history.ts';
import { notAllowed, rightsFault } from './rights.ts';

/** Applies the rights to the lines of a proof in turn, each against those before it. */
export class Conduct {
  readonly group = new Group();
  readonly #earlier = new Map<string, Statement>();
  #founded: boolean | undefined;

  /** Whether the lines begin with the group's founding, and so hold every roster that it had. */
  get isFounded(): boolean {
    return !!this.#founded;
  }

  /** Why its signer had no right to it. Such a line changes nothing, and may stand in a proof only without its body. */
  async judge(spoken: Spoken): Promise<CountersignError | undefined> {
    const { id, statement, content } = spoken;
    const { prev, target, to, from } = statement;
    this.#founded ??= to.roster === null;
    const roster = this.group.rosters.get(to.roster ?? '');
    const named = { prev: this.#earlier.get(prev ?? ''), target: this.#earlier.get(target ?? ''), roster };
    const invented = !!to.roster && !roster && this.#founded && content.kind !== 'absent';
    const fault = invented
      ? notAllowed('It names a roster that the group never had.')
      : await rightsFault(spoken, named);
    this.#earlier.set(id, { ...statement, seen: [] });
    // Nothing in the proof shows the right to a roster whose predecessor is outside it.
    const unfounded = !!rosterOf(content) && !roster && from.id !== (this.group.current?.admin ?? from.id);
    if (!fault && !unfounded) this.group.add(spoken, { position: this.#earlier.size });
    return fault;
  }
}
