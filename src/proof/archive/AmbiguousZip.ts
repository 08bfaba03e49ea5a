import { CountersignError } from '../../error.ts';

/** What we checked in such an archive might not be what a person finds on unpacking it. */
export class AmbiguousZip extends CountersignError {
  constructor(reason: string, options?: ErrorOptions) {
    super(
      'unreadable-file',
      `This ZIP file is damaged, or made so that programs unpack it differently: ${reason}. Ask for it as it was exported.`,
      options,
    );
  }
}

export function ambiguous(reason: string): never {
  throw new AmbiguousZip(reason);
}
