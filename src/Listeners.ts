// eslint-disable-next-line layout/order -- it knows nothing of storage, and the page needs it too
export { Listeners } from './storage/Listeners.ts';
