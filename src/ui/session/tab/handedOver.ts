import { navigate } from './route.ts';

let waiting: File | undefined;

/** Opens the Verify page with a file that was dropped elsewhere. */
export function verifyFile([file]: readonly File[]): void {
  waiting = file;
  navigate({ view: 'verify' });
}

export const handedOver = (): File | undefined => waiting;

export function forgetHandedOver(): void {
  waiting = undefined;
}
