import type { Party } from '../../../messages/statement.ts';
import type { KeyOptions } from '../../../server/app/vocabulary.ts';
import { requestPersistence } from '../../kit/browser/requestPersistence.ts';
import { useServer } from '../live/useServer.ts';
import { switchUser } from './currentUser.ts';

/** Makes a user with a key pair, who becomes the current one. */
export function useCreateUser(): (name: string, key: KeyOptions) => Promise<Party> {
  const server = useServer();
  return async (name, key) => {
    const user = await server.createUser(name, key);
    requestPersistence();
    switchUser(user.id);
    return { id: user.id, name: user.getUsername() };
  };
}
