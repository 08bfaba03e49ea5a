import { sha256 } from '../../crypto/sha256.ts';
import { leavesIn, parseStampRecord, type Stamp } from '../../messages/stamp.ts';
import { MAX_PROOF_TOKENS } from '../format.ts';

interface Node extends Stamp {
  id: string;
  prev: string | null;
  children: Node[];
}

/** By leaf, whether that line of the proof is an answer. */
export type Leaves = ReadonlyMap<string, boolean>;

/**
 * The stamps that date a proof's lines, each after its `prev`. Nothing tells of how the chat went on: a stamp that
 * lists none of the lines comes without its list, and a later token comes only if it may be worth more.
 */
export async function chooseStamps(
  stamps: readonly Stamp[],
  leaves: Leaves,
  mayOutdo: (newer: string, older: string) => boolean,
): Promise<(Stamp & { id: string })[]> {
  const nodes = await inOrder(stamps);
  const listing = new Map<Node, { answers: boolean }>();
  /** The stamps whose tokens are wanted, and whether each is the first to date an answer. */
  const wanted = new Map<Node, boolean>();
  const above = new Map<string | null, { waiting: boolean; answers: boolean; dated?: Node | undefined }>();
  for (const node of nodes) {
    const own = leavesIn(node.list).filter((leaf) => leaves.has(leaf));
    if (own.length > 0) listing.set(node, { answers: own.some((leaf) => leaves.get(leaf)) });
    const before = above.get(node.prev);
    if (!before && own.length === 0) continue;
    const waiting = own.length > 0 || !!before?.waiting;
    const answers = !!listing.get(node)?.answers || !!before?.answers;
    const { token } = node;
    if (token && waiting) wanted.set(node, answers);
    const dated = token && waiting ? node : before?.dated;
    const newest = token && node.children.length === 0;
    if (newest && dated?.token && mayOutdo(token, dated.token)) wanted.set(node, false);
    above.set(node.id, { waiting: waiting && !token, answers: answers && !token, dated });
  }

  const needed = new Set<string | null>();
  const last = new Set<Node>();
  for (const node of nodes.toReversed()) {
    if (wanted.has(node) && !needed.has(node.id)) last.add(node);
    if (wanted.has(node) || needed.has(node.id)) needed.add(node.id).add(node.prev);
  }
  const kept = thinned(wanted, last);
  return nodes
    .filter(({ id }) => needed.has(id) && above.has(id))
    .map((node) => ({
      ...{ id: node.id, record: node.record },
      ...{ list: listing.has(node) ? node.list : '', token: kept.has(node) ? node.token : undefined },
    }));
}

/** A token that is left out only makes some times later, since the next covers all that it did. */
function thinned(wanted: ReadonlyMap<Node, boolean>, last: ReadonlySet<Node>): Set<Node> {
  const kept = new Set([...last].slice(0, MAX_PROOF_TOKENS));
  for (const answers of [true, false]) {
    const rest = [...wanted.keys()].filter((node) => wanted.get(node) === answers && !kept.has(node));
    const count = Math.min(rest.length, MAX_PROOF_TOKENS - kept.size);
    for (let index = 0; index < count; index++) {
      const node = rest[Math.floor((index * rest.length) / count)];
      if (node) kept.add(node);
    }
  }
  return kept;
}

async function inOrder(stamps: readonly Stamp[]): Promise<Node[]> {
  const byId = new Map<string | null, Node>();
  for (const stamp of stamps) {
    const id = await sha256(stamp.record);
    byId.set(id, { ...stamp, id, prev: parseStampRecord(stamp.record).prev, children: [] });
  }
  const nodes: Node[] = [];
  for (const node of byId.values()) (byId.get(node.prev)?.children ?? nodes).push(node);
  for (const node of nodes) nodes.push(...node.children);
  return nodes;
}
