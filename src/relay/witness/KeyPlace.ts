/** Where a store keeps its witness's key and certificate, as PEM. It is apart from the mail, and no client can reach it. */
export interface KeyPlace {
  /** As an operator would look for it. */
  readonly name: string;
  read(): Promise<string | undefined>;
  /** Keeps it for good, unless there is one already. Gives whichever is kept. */
  keep(pem: string): Promise<string>;
}
