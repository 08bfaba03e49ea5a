/** Someone who signs. Anyone can choose any name, so tell people apart by `id`. */
export interface Person {
  /** The fingerprint of their first key. It stays the same when they replace that key. */
  id: string;
  name: string;
}

/** A message as it stood when it was read. It was verified just then, and does not change afterwards. */
export interface Item {
  id: string;
  /** The chat's `id`, which `user.chat` takes. */
  chat: string;
  type: 'text' | 'voice' | 'file' | 'answer';
  from: Person;
  /** The time that the sender claims, in ISO 8601. */
  time: string;
  /** The newest version of a text, or of a file's caption. */
  text?: string;
  /** A file or a recording. */
  file?: {
    /** As the sender gave it, or empty. It is not safe to use as a path. */
    name: string;
    /** The media type that the sender claims. */
    type: string;
    size: number;
    /** Reads the content, and checks it against what was signed. */
    bytes(): Promise<Uint8Array>;
  };
  /** The id of the item that this replies to. For an answer, that is the request. */
  replyTo?: string;
  /** Set if the sender asks for approval. */
  approval?: true;
  /** On a request, the answers that count for its newest version. On an answer, what counts as its sender's. */
  answers?: {
    from: Person;
    /** `withheld` if their first answer cannot be read, and `both` if nothing shows which of two came first. */
    answer: 'approved' | 'declined' | 'withheld' | 'both';
    /** Set if they have since disowned it. */
    disputed?: true;
  }[];
  /**
   * Set only on a forward whose signatures check out: the message that was forwarded. Whatever `text` says, an item
   * without this is its sender's own words. Its signers may be strangers, so go by `id`. It shows what was signed, and
   * not that nothing else was: a later edit, a withdrawal or an earlier answer may have been left out.
   */
  forwarded?: {
    id: string;
    /** A recording or file is the item's own `file`. */
    type: 'text' | 'voice' | 'file';
    from: Person;
    /** The person or group, as the author named them. */
    to: Person & { group?: true };
    time: string;
    /** The newest version in the forward. */
    text?: string;
    approval?: true;
    /** To that version. `disputed` is as below. */
    answers?: { from: Person; answer: 'approved' | 'declined' | 'withheld' | 'both'; disputed?: true }[];
    withdrawn?: true;
    /** Set if a key that signed it has been given up, and the forward does not show that its owner stands by it. */
    disputed?: true;
  };
  /** How far one's own message has got. Between users of one Server it is only ever `read`. */
  stage?: 'waiting' | 'sent' | 'delivered' | 'read';
  /** Set if its sender has withdrawn it. What they signed stays readable. */
  withdrawn?: true;
  /** Set if its sender has disowned it, or its newest version, by giving up the key that signed it. */
  disputed?: true;
}
