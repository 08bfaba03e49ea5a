/** The row of `deliveries` that says how far a user has listened to a message. */
export const listenedId = (user: string, chat: string, message: string): string =>
  `${user}/listened/${chat}/${message}`;
