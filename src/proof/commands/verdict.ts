export const VERDICT = String.raw`# 12. The manifest lists exactly these files, and its exporter was in the chat.
function checkFiles(  path, listed, h) {
  for (path in sum) if (path !~ /^manifest/) {
    if (J["m", "files", path] != sum[path]) fail("the file " path " was added or changed")
    if (J["m", "page"] == "" && path ~ /^(conversation|stamp|timestamps)/) fail("the file " path " was added")
    listed++
  }
  if (listed != fields["m", "files"] || J["m", "page"] != "" && !("conversation.html" in sum)) fail("a file is missing")
  for (h in copies) if (copies[h] > vouched[h]) fail("no statement vouches for a file media/" h)
  if (under[1] == "" ? !index(chat, exporter) : type[1] == "roster" && !withheld[1] && !exporterNamed)
    fail("the manifest was signed by someone outside the chat")
}

# 13. A stamp lists statements by their hash with their signature, and names the stamp before it. A timestamp
# over a stamp dates it and all before it. It counts only if the certificate in $WITNESS vouches for it.
function checkStamps(  i, s, h, list, leaf, j, path, rank, n, when, last) {
  for (i = 1; i <= rows["stamps.jsonl"]; i++) {
    s = "stamp" i; h = hash(text["stamps.jsonl", i]); list = text["stamp-lists.txt", i]
    parse(s, text["stamps.jsonl", i], "stamp " i, "<list:H,prev:(H|null),salt:S,v:S>")
    if (h in stamp || J[s, "v"] != "countersign-stamp/1" || list != "" && hash(list) != J[s, "list"]) fail("stamp " i " was altered")
    stamp[h] = J[s, "prev"]
    for (j = split(list, leaf, " "); j; j--) stampsOf[leaf[j]] = stampsOf[leaf[j]] " " h
  }
  if (rows["stamp-lists.txt"] > rows["stamps.jsonl"]) fail("the file stamp-lists.txt was changed")
  for (path in sum) if (path ~ /^timestamps/) {
    h = substr(path, 12, 64); rank = readToken(path, h)
    for (; h in stamp && (!(h in dated) || rank < dated[h]); h = stamp[h]) dated[h] = rank
  }
  for (n = 1; rows["stamps.jsonl"] && n <= count; n++) {
    when = ""
    for (j = split(stampsOf[hash(text["statements.jsonl", n] "\n" text["signatures.txt", n])], leaf, " "); j; j--)
      if (leaf[j] in dated && (when == "" || dated[leaf[j]] < when)) when = dated[leaf[j]]
    if (when != last) print "from line " n ": " (when == "" ? "not witnessed" : when ~ /^a/ ? "WITNESSED at " substr(when, 2) : \
      "stamped " substr(when, 2) " by a witness that you have not trusted")
    last = when
  }
}
# Gives its time, after "a" if it counts and "b" if not.
function readToken(path, h,  info, word, trusted) {
  run("openssl ts -reply -in " path " -token_out -out \"$work/token\"")
  info = run("openssl cms -verify -noverify -inform DER -in \"$work/token\" -out \"$work/info\" &&" \
    " openssl asn1parse -inform DER -in \"$work/info\"")
  if (!(h in stamp) || !match(info, ":sha256\n([^\n]*NULL *\n)?[^\n]*:" toupper(h) "\n") || !match(info, /GENERALIZEDTIME *:[0-9]+/))
    fail("the timestamp " path " was altered, or is over something else")
  word = substr(info, RSTART + RLENGTH - 14, 14)
  trusted = ENVIRON["WITNESS"] != "" && run("openssl ts -verify -digest " h " -in " path " -partial_chain -CAfile \"$WITNESS\"") ~ /Verification: OK/
  return (trusted ? "a" : "b") substr(word, 1, 4) "-" substr(word, 5, 2) "-" substr(word, 7, 2) " " \
    substr(word, 9, 2) ":" substr(word, 11, 2) ":" substr(word, 13, 2) " UTC"
}

# 14. The verdict. Whoever holds a key that two users claim may have written as both.
function conclude(  k, n, doubts, list) {
  for (k in owners) if (owners[k] > 1) {
    if ((exporter, k) in owns) fail("the key " k " stands in the histories of two users")
    doubts = doubts "SHARED: the key " k " stands in the histories of two users\n"
  }
  for (n = 1; n <= count; n++) if (disputed(n))
    doubts = doubts "DISPUTED: line " n " is signed with a retired key, and its owner does not stand by it\n"
  if (unconfirmed) print "WARNING: a retired key signed, and what its owner stands by is not here"
  if ("conversation.html" in sum) print "WARNING: only Countersign checks that conversation.html says what was signed"
  for (k in signers) list = list k "\n"
  list = run("sort", list); printf "INTACT: %d statements, signed with these keys:\n%s\n%s", count, list, doubts
  exit (doubts != "")
}`;
