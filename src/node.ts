export { openSqliteStore } from './storage/sqlite/openSqliteStore.ts';
