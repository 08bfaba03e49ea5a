import { useState } from 'react';
import { isGroupEvent } from '../../../messages/body.ts';
import { Pages } from '../../../server/app/Pages.ts';
import type { Entry, Page, Selection, View } from '../../../server/app/vocabulary.ts';
import { useLive } from '../live/useLive.ts';

export type Scope = 'chat' | 'range' | 'message';

export interface ExportChoice {
  scope: Scope;
  /** The messages that have been loaded to choose from. */
  entries: Entry[];
  range: { first: number; last: number };
  withheld: ReadonlySet<number>;
  selection: Selection;
  setScope: (scope: Scope) => void;
  setFirst: (position: number) => void;
  setLast: (position: number) => void;
  toggle: (position: number) => void;
  /** Absent if there are no more on that side. */
  showEarlier?: () => void;
  showLater?: () => void;
}

/** What to export of a chat, starting from one message or from its end. */
export function useExportChoice(view: View, start: number | undefined): ExportChoice | undefined {
  const [scope, setScope] = useState<Scope>(start === undefined ? 'chat' : 'message');
  const [ends, setEnds] = useState({ first: start, last: start });
  const [withheld, setWithheld] = useState<ReadonlySet<number>>(new Set());
  const [more, setMore] = useState({ earlier: 0, later: 0 });

  const loaded = useLive(
    JSON.stringify(more),
    async (server) => {
      const chat = new Pages(server, view);
      const length = await chat.end();
      const pages: Page[] = [start === undefined ? await chat.before() : await chat.around(start)];
      for (let count = 0; count < more.earlier; count++) pages.unshift(await chat.before(pages[0]?.first));
      for (let count = 0; count < more.later; count++)
        pages.push(await chat.after(pages.at(-1)?.last ?? length));
      const entries = pages.flatMap(({ items }) =>
        items.flatMap((item) =>
          'missing' in item || isGroupEvent(item.verified?.statement.type ?? '') ? [] : item,
        ),
      );
      return { entries, earlier: pages[0]?.first !== 1, later: pages.at(-1)?.last !== length };
    },
    () => false,
  );
  if (!loaded) return undefined;

  const { entries } = loaded;
  const chosen = {
    first: ends.first ?? entries[0]?.position ?? 1,
    last: ends.last ?? entries.at(-1)?.position ?? 1,
  };
  const range = {
    chat: { first: 1, last: Infinity },
    range: chosen,
    message: { first: start ?? 1, last: start ?? 1 },
  }[scope];
  return {
    scope,
    entries,
    range,
    withheld,
    selection: { chat: view.chat, range: scope === 'chat' ? undefined : range, withheld: [...withheld] },
    setScope,
    setFirst: (first) => setEnds({ first, last: Math.max(first, chosen.last) }),
    setLast: (last) => setEnds({ first: Math.min(last, chosen.first), last }),
    toggle: (position) =>
      setWithheld(
        new Set(
          withheld.has(position)
            ? [...withheld].filter((each) => each !== position)
            : [...withheld, position],
        ),
      ),
    showEarlier: loaded.earlier ? () => setMore({ ...more, earlier: more.earlier + 1 }) : undefined,
    showLater: loaded.later ? () => setMore({ ...more, later: more.later + 1 }) : undefined,
  };
}
