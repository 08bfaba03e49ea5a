import { DISPUTES } from './disputes.ts';
import { FILES_AND_KEYS } from './files.ts';
import { JSON_READER } from './json.ts';
import { LINES } from './lines.ts';
import { RIGHTS } from './rights.ts';
import { TOOLS } from './tools.ts';
import { VERDICT } from './verdict.ts';

/**
 * The checker's verdict on integrity, reached with nothing of ours. It restates `src/rules` in POSIX awk, so a change
 * there needs one here. The program stands in single quotes and so holds none, which also keeps its comments and `!`
 * from an interactive shell. It uses no `{n}` in a pattern and no `length` of an array, which some awks lack.
 */
export const COMMANDS = String.raw`(
for tool in openssl awk find mktemp rm sh sort tr wc; do
  command -v $tool >/dev/null || { echo "CANNOT CHECK: $tool is not installed"; exit 2; }
done
[ -z "$WITNESS" ] || [ -r "$WITNESS" ] || { echo "CANNOT CHECK: WITNESS names no file"; exit 2; }
[ -f statements.jsonl ] || { echo "FAILED: there is no statements.jsonl in this folder"; exit 1; }
work=$(mktemp -d) || exit 2
trap 'rm -rf "$work"' EXIT
work=$work WITNESS=$WITNESS LC_ALL=C awk '
BEGIN {
  readFiles(); checkKeys(); checkKeyRecords(); checkManifest()
  for (n = 1; n <= count; n++) { checkStatement(n); checkBody(n); checkOrder(n) }
  checkForks()
  for (n = 1; n <= count; n++) { checkRights(n); noteAnswer(n) }
  checkFiles(); checkStamps(); conclude()
}

${FILES_AND_KEYS}

${LINES}

${DISPUTES}

${RIGHTS}

${VERDICT}

${TOOLS}

${JSON_READER}
' </dev/null
exit $?
)`;
