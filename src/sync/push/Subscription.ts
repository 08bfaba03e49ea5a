import * as v from 'valibot';

/** How many muted chats, and how many blocked people, a relay keeps quiet for one mailbox. */
export const MAX_SILENCED = 200;

export const TAG_LENGTH = 16;

/** Stands for one user's chat, where the chat must not be named. */
export const Tag = v.pipe(v.string(), v.regex(/^[0-9a-f]{16}$/));

const Tags = v.pipe(v.array(Tag), v.maxLength(MAX_SILENCED));
const Key = v.pipe(v.string(), v.regex(/^[\w-]{1,100}$/));

/** Where a browser takes pushes, and the keys of RFC 8291 that they are encrypted to. */
export const Target = v.object({ endpoint: v.pipe(v.string(), v.maxLength(2000)), p256dh: Key, auth: Key });

/**
 * What a relay is told, to wake one mailbox's browser. A browser has to show every push that it gets, so only the
 * relay can keep a chat quiet.
 */
export const Subscription = v.object({
  ...Target.entries,
  /** For a push whose chat is not known. */
  tag: Tag,
  muted: Tags,
  /** The start of each one's id. */
  blocked: Tags,
});

export type Target = v.InferOutput<typeof Target>;
export type Subscription = v.InferOutput<typeof Subscription>;
