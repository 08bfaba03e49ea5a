import { useEffect, useState, useSyncExternalStore } from 'react';
import { Listeners } from '../../../Listeners.ts';

/** State with a life of its own, which a component only draws. */
export abstract class Model<State> {
  readonly #listeners = new Listeners();
  readonly subscribe = this.#listeners.add;
  #state: State;

  constructor(state: State) {
    this.#state = state;
  }

  get state(): State {
    return this.#state;
  }

  /** Begins work when the component appears, and returns what ends it. */
  abstract open(): () => void;

  protected update(changes: Partial<State>): void {
    this.#state = { ...this.#state, ...changes };
    this.#listeners.tell();
  }
}

/** One model for the life of the component. Give the component a `key` to get another. */
export function useModel<M extends Model<unknown>>(create: () => M): [M, M['state']] {
  const [model] = useState(create);
  useEffect(() => model.open(), [model]);
  return [model, useSyncExternalStore(model.subscribe, () => model.state)];
}
