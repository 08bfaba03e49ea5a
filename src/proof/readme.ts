import { COMMANDS } from './commands/commands.ts';

export const README = String.raw`COUNTERSIGN PROOF

To read the conversation, open conversation.html. Only a check makes that page evidence.

This folder holds signed statements from one conversation. Line n of statements.jsonl,
signatures.txt and bodies.jsonl belong together. The words are in bodies.jsonl, where an empty
line is a body that the exporter withheld. Recordings and files are in media/.

WHAT IT SHOWS

Each statement was signed with the key that it names, and none was changed, moved or taken from
between the others. A receipt shows that its signer had the statements listed under "seen".

An edit, withdrawal, reaction, answer or affirmation names what it is about under "target": the
SHA-256 of that statement's line. Of a user's answers to one request, the first counts.

If there is a certificates.pem, it holds certificates for the signers' keys. They count only
against an authority's root certificate that you have from elsewhere: "--trust ROOT".

Each file in timestamps/ is a witness's word (RFC 3161) that a line of stamps.jsonl existed by some
time, and with it the signed statements that this stamp and those before it list. It counts only
against the witness's certificate, which you must have from elsewhere. A relay has it at witness.pem.

WHAT IT DOES NOT SHOW

- Who holds a key. Anyone can make a key and call it by any name. Compare the fingerprints that
  the check prints with ones that you got from the people themselves.
- When something was said. Times are the signers' own claims, and a witness only shows "no later".
- That nothing was said after the last statement, or that no key was revoked later.

HOW TO CHECK IT

Drop the ZIP file on the first screen of Countersign, or run "countersign verify FILE".

Or use only openssl, awk and the usual shell tools. The commands below came with the evidence, so
read them first. They write only to a temporary folder. Unpack the ZIP, open a shell in this folder,
and paste everything from the line "(" to the line ")", or run:

  tr -d '\r' <README.txt | sed -n '/^($/,/^)$/p' | sh

To trust a witness, keep its certificate outside this folder, and first run:

  export WITNESS=/path/to/witness.pem

  INTACT        Nothing was changed or taken out. Exit status 0. Read any WARNING above it.
  DISPUTED      Intact, but a signer has given up the key and disowns that line. Exit status 1.
  SHARED        Intact, but one person may have written as two users. Exit status 1.
  FAILED        The proof was changed or is incomplete. They stop at the first fault. Exit status 1.
  CANNOT CHECK  A tool or the witness's certificate is missing. Exit status 2.

WHAT THE COMMANDS DO NOT CHECK

Countersign checks all of this. The commands do not check:

- Whether conversation.html says what was signed. Read bodies.jsonl instead.
- Whether you trust a key, or any certificate but the witness's.
- Whether the witness is one of the signers, and what its time means for a claimed time or a
  retired key. They print that time without the margin, usually a second, that the witness gives.
- Whether a forwarded message is what it claims to be.
- The ZIP file. They see only what your unpacker made of it, and another may make something else.
- Text files that were saved again as UTF-16. They fail, and say so.
- Limits on size, and the finer points of form: valid UTF-8, the spelling of names, types, times,
  numbers, salts, device ids and signatures, the order of fields with unusual names, whether a media
  file's extension fits its type, and all of a body but its text, its answer, the ids in its roster
  and its media's hash and size. Every byte of a body is still checked against its statement.
- Which of two rival rosters is in force, or whether a sender had left the group or been removed by
  then. They check each line against the roster that it names, if that is here.
- Which of two answers was signed first, and what was edited, withdrawn or receipted.
- Whether two users have the same name.

${COMMANDS}`;
