import { JetStreamApiCodes, JetStreamApiError } from '@nats-io/jetstream';

export function unlessNoStream(error: unknown): null {
  if (error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound) return null;
  throw error;
}
