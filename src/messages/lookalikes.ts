import unhomoglyph from 'unhomoglyph';
import { alikeAmong, shapesBy } from './shapes.ts';
import type { Party } from './statement.ts';

// With Unicode's whole table of confusable characters, which is large.

export const lookalikesAmong = <T extends Party>(users: readonly T[]): ReturnType<typeof alikeAmong<T>> =>
  alikeAmong(users, unhomoglyph);

export const shapesOf = (name: string): string[] => shapesBy(name, unhomoglyph);
