import { requestPersistence } from '../../kit/browser/requestPersistence.ts';
import { useServer } from '../live/useServer.ts';
import { navigate } from '../tab/route.ts';
import { switchUser } from './currentUser.ts';

/** Makes the sample conversation, and opens it as soon as it has its two users. */
export function useSample(): () => Promise<void> {
  const server = useServer();
  return async () =>
    (await import('./sample.ts')).createSample(server, (buyer, seller) => {
      requestPersistence();
      switchUser(buyer.id);
      navigate({ view: 'chat', peer: seller.id });
    });
}
