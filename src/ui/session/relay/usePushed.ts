import { useEffect } from 'react';
import { useLive } from '../live/useLive.ts';
import { switchUser } from '../people/currentUser.ts';
import { navigate, useRoute } from '../tab/route.ts';

/** Goes on from a pressed push to its user and chat, as soon as that chat is here. */
export function usePushed(): void {
  const route = useRoute();
  const tag = route.view === 'push' ? route.tag : '';
  const loaded = useLive(
    tag,
    async (server) =>
      tag
        ? { tag, place: await (await import('../../../server/app/findPushed.ts')).findPushed(server, tag) }
        : undefined,
    () => tag !== '',
  );
  const place = loaded?.tag === tag ? loaded.place : undefined;
  useEffect(() => {
    if (!place) return;
    switchUser(place.user);
    navigate(place.peer ? { view: 'chat', peer: place.peer } : { view: 'home' }, { replace: true });
  }, [place]);
}
