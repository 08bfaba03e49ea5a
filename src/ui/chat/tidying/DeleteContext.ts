import { createContext } from 'react';

/** Asks whether to delete a chat, by its id. The dialog outlasts both the menu and the row that it came from. */
export const DeleteContext = createContext<(chat: string) => void>(() => undefined);
