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

# 1. The folder holds only files of a proof, apart from ZIP files and what macOS and Windows leave.
function readFiles(  path, all, plain, large, real, part, i, name, owner) {
  if (run("find . ! -type d -path \"*\n*\" || echo unreadable") != "")
    fail("a file name holds a line break, or a folder cannot be read")
  find("! -type d", all); find("-type f", plain); find("-type f -size +128", large); real["."]
  for (path in all) if (tolower(path) !~ /(^|\/)(\._[^\/]*|\.ds_store|thumbs\.db|desktop\.ini)$/)
    for (i = split(path, part, "/"); i; i--) real[part[i]]
  for (path in all) {
    name = path; sub(/.*\//, "", name); owner = name ~ /^\._/ ? substr(name, 3) : "/"
    if (tolower(name) ~ /^(\.ds_store|thumbs\.db)$/) continue
    if (!(path in large) && (owner in real || tolower(name) ~ /^(\._)?(\.ds_store|thumbs\.db|desktop\.ini)$/)) continue
    if (!(path in plain)) fail(shown(path) " is a link or a device")
    if (tolower(path) ~ /^[^\/]+\.zip$/ && owner == "/") print shown(path) " is no part of the proof, and was not checked"
    else if (path ~ /^media\/[0-9a-f]+\.[A-Za-z0-9_]+$/ && index(path, ".") == 71) readMedia(path)
    else if (path ~ /^timestamps\/[0-9a-f]+\.tsr$/ && length(path) == 79) sum[path] = digest("<" path)
    else if (path ~ /^((statements|bodies|key-records|stamps)\.jsonl|(README|signatures|key-signatures|stamp-lists)\.txt)$/ ||
      path ~ /^(manifest\.(json|sig)|conversation\.html|certificates\.pem|keys\/[0-9a-f]+\.pem)$/) readText(path)
    else fail("the file " shown(path) " was added")
  }
}
function readMedia(path,  h) {
  sum[path] = h = digest("<" path); bytes[h] = run("wc -c <" path) + 0; copies[h]++
  if (h != substr(path, 7, 64)) fail(path " was swapped")
}
function readText(path,  row, copy) { # A byte-order mark and CRLF change nothing.
  if (run("tr -cd \"\\000\" <" path " | wc -c") + 0) fail(path " was saved as UTF-16, or is not text")
  copy = ENVIRON["work"] "/text"; printf "" > copy
  while ((getline row < path) > 0) {
    if (!rows[path] && substr(row, 1, 3) == "\357\273\277") row = substr(row, 4)
    sub(/\r$/, "", row); text[path, ++rows[path]] = row; print row > copy
  }
  close(path); close(copy); sum[path] = digest("<\"$work/text\"")
}

# 2. Each key is an RSA key of at least 2048 bits, with the fingerprint that its file is named after.
function checkKeys(  path, k, der) {
  for (path in sum) if (path ~ /^keys/) {
    k = substr(path, 6, length(path) - 9); der = "\"$work/" k "\""
    run("openssl pkey -pubin -passin pass: -outform DER >" der, whole(path))
    digits[k] = length(run("openssl rsa -pubin -inform DER -noout -modulus <" der)) - length("Modulus=")
    if (digest("<" der) != k || digits[k] < 512) fail(path " was swapped")
  }
}

# 3. A user is named by their first key. Each key record follows an earlier one, and is signed by the key
# of that time and by any new key. Where records branch, the first branch is the main one.
function checkKeyRecords(  i, r, record, h, user, prev, k, new, had, signer, signature, fits) {
  for (i = 1; i <= rows["key-records.jsonl"]; i++) {
    r = "record" i; record = text["key-records.jsonl", i]; h = hash(record)
    parse(r, record, "key record " i, "<key:H,(next:H,)?prev:(H|null)," \
      "standsBy:\\[(<chain:H,id:H,seq:N>,?)*\\],time:S,type:S,user:H,v:S>")
    user = J[r, "user"]; prev = J[r, "prev"]; k = J[r, "key"]; new = J[r, "next"]
    if (!(user in newest)) { newest[user] = "null"; keys[user, "null"] = current[user, "null"] = user; own(user, user) }
    had = keys[user, prev]; signer = current[user, prev]
    fits = split(text["key-signatures.txt", i], signature, " ") == (new == "" ? 1 : 2)
    if (new == "") fits = fits && J[r, "type"] == "revocation" && index(had, k)
    else fits = fits && J[r, "type"] == "succession" && k == signer && !index(had, new) && signed(new, record, signature[2])
    if (!fits || keys[user, h] != "" || J[r, "v"] != "countersign-key/1" || !signed(signer, record, signature[1]))
      fail("key record " i " is out of place, or not signed by its user")
    keys[user, h] = had " " new; current[user, h] = new != "" ? new : k == signer ? "" : signer
    retired[user, k]; if (new != "") own(user, new)
    if (prev == newest[user]) { newest[user] = h; recordsOf[user, k] = recordsOf[user, k] " " r }
  }
}
function own(user, k) { if (!((user, k) in owns)) { owns[user, k]; owners[k]++ } }
# Greater for a later key, and 0 for one outside the main branch.
function age(user, k) { return user in newest ? index(keys[user, newest[user]], k) : k == user }

# 4. The exporter signed the manifest with a key that is still theirs.
function checkManifest(  manifest, k, i) {
  if (!("manifest.json" in sum)) fail("the manifest is missing")
  parse("m", manifest = whole("manifest.json"), "the manifest", "<chat:[HS],count:N,exporter:<id:H,name:[HS]>," \
    "files:<([?]:H,?)*>,key:H,(page:N,)?scope:S,time:S,v:S,withheld:\\[[N,]*\\]>")
  exporter = J["m", "exporter", "id"]; chat = J["m", "chat"]; k = J["m", "key"]; count = rows["statements.jsonl"] + 0
  if (!signed(k, manifest, whole("manifest.sig"))) fail("the manifest was altered")
  if (J["m", "v"] != "countersign-proof/" (J["m", "page"] == "1" ? 2 : form["m", "page"] == "" ? 1 : "") ||
    J["m", "scope"] !~ /^(chat|range)$/) fail("the manifest is of an unknown kind")
  if (!age(exporter, k) || (exporter, k) in retired) fail("the manifest is not signed with the current key of its exporter")
  if (!count || count != J["m", "count"] + 0 || rows["bodies.jsonl"] > count || rows["signatures.txt"] > count)
    fail("the proof does not have the number of lines that was exported")
  for (i = 1; i <= items["m", "withheld"]; i++) mayLack[J["m", "withheld", i]]
  signers[k]; own(exporter, exporter); nameOf[exporter] = J["m", "exporter", "name"]
}

# 5. Each statement is signed by its sender, and belongs to this chat. Its id is its hash.
function checkStatement(n,  statement, user, to, k) {
  statement = text["statements.jsonl", n]; id[n] = hash(statement)
  parse(n, statement, "line " n, "<body:H,device:S,from:<id:H,name:[HS]>,key:H,prev:(H|null),seen:\\[[H,]*\\]," \
    "seq:N,(target:H,)?time:S,to:<id:H,name:[HS](,roster:(H|null))?>,type:S,v:S>")
  from[n] = user = J[n, "from", "id"]; to = J[n, "to", "id"]; key[n] = k = J[n, "key"]; type[n] = J[n, "type"]
  chain[n] = user "/" to "/" J[n, "device"]; seq[n] = J[n, "seq"] + 0; under[n] = J[n, "to", "roster"]
  if (!signed(k, statement, text["signatures.txt", n])) fail("line " n " was altered")
  if (k != user && !((user, k) in owns)) fail("line " n " is not signed with a key of its sender")
  if (J[n, "v"] != "countersign/1" || !seq[n] || (seq[n] == 1) != (J[n, "prev"] == "null") ||
    under[n] == (type[n] == "roster" ? "" : "null") ||
    type[n] ~ (J[n, "target"] == "" ? "^(edit|withdraw|reaction|answer)$" : "^(text|voice|file|receipt|roster|leave)$"))
    fail("line " n " is not well formed")
  if (chat != (under[n] != "" ? to : user < to ? user ":" to : to ":" user)) fail("line " n " is from another chat")
  signers[k]
}

# 6. Each body is the one that its statement names, and so is its media. A user has one name.
function checkBody(n,  body, b, h) {
  body = text["bodies.jsonl", n]; b = "body" n; withheld[n] = body == ""
  if (under[n] == "") checkName(n, "to")
  if (under[n] == "" || !withheld[n]) checkName(n, "from")
  if (withheld[n] && !(n in mayLack)) fail("the body of line " n " was removed")
  if (withheld[n]) { print "line " n ": content withheld"; return }
  if (hash(body) != J[n, "body"]) fail("the body of line " n " was altered")
  parse(b, body, "the body of line " n, "<.*>")
  if (form[b, "salt"] != "S" || type[n] ~ /^(text|edit)$/ && form[b, "text"] !~ /^[HS]$/ ||
    type[n] == "answer" && J[b, "answer"] !~ /^(approved|declined)$/) fail("the body of line " n " is not well formed")
  if (type[n] == "roster") { members[n] = ids(b, "members"); named[n] = members[n] ids(b, "removed") }
  if (index(named[n], exporter)) exporterNamed = 1
  if (type[n] != "voice" && type[n] != "file") return
  h = J[b, "media", "sha256"]
  if (!(h in bytes) || bytes[h] != J[b, "media", "size"] + 0) fail("the media of line " n " is missing or was swapped")
  if (!sentAs[h, J[b, "media", "type"]]++) vouched[h]++
}
function checkName(n, side,  user) {
  user = J[n, side, "id"]
  if (user in nameOf && nameOf[user] != J[n, side, "name"]) fail("line " n " gives a user a second name")
  nameOf[user] = J[n, side, "name"]
}

# 7. A line follows ("prev" and "seen") only earlier lines. A range may leave out what its first line follows,
# and then every line must come after all of that. If it starts with a roster that adds someone, it may hold
# early lines: withheld, under an older roster, and free to follow what the newcomer never had, unless
# they have seen words that are shown.
function checkOrder(n,  link, i, h, met, reached, lost, follows, prev, older, rival, c) {
  if (id[n] in line) fail("line " n " is a copy of line " line[id[n]])
  prev = J[n, "prev"]; links[n] = (prev == "null" ? "" : prev) ids(n, "seen"); split(links[n], link, " ")
  if (n == 1 && J["m", "scope"] == "range") {
    for (i in link) if (!(link[i] in before)) { before[link[i]]; leftOut++ }
    joining = type[1] == "roster" && items["body1", "added"]; sinceStart[id[1]]
  }
  c = chain[n]; informed[n] = !withheld[n] && type[n] ~ /^(text|voice|file|edit)$/ || informedFrom[c] && informedFrom[c] < seq[n]
  for (i in link) {
    h = link[i]; followed[h]; if (h in before && !met[h]++) reached++
    if (h in line) { follows += !early[line[h]]; if (informed[line[h]]) informed[n] = 1 }
    else if (!(h in before)) lost++
  }
  follows = follows || reached == leftOut || under[n] in line && !early[line[under[n]]]
  older = joining && n > 1 && !(under[n] in sinceStart)
  early[n] = older && withheld[n] && (lost || !follows); rival = place[chain[n], seq[n]]
  for (i in link) if (!(link[i] in line)) {
    if (!early[n]) wantedBy[link[i]] = n; else if (!(link[i] in before)) excused[link[i]]
  }
  if (lost && (informed[n] || !early[n])) fail("something before line " n " was removed or moved")
  if (informed[n] && (id[n] in excused || gap[c] > seq[n])) fail("an earlier line was signed after line " n)
  if (informed[n] && (!informedFrom[c] || seq[n] < informedFrom[c])) informedFrom[c] = seq[n]
  if (!early[n]) {
    if (id[n] in wantedBy) fail("line " wantedBy[id[n]] " was signed after line " n)
    if (!follows || older && !withheld[n] && leadsOut) fail("something that may be about line " n " is left out")
    if (!rival && !(prev in line) && !gap[c]) rival = tip[chain[n]]
    if (type[n] == "roster" && under[n] in sinceStart) sinceStart[id[n]]
    tip[chain[n]] = n; if (older && !withheld[n]) showsOlder = 1
  } else if (prev != "null" && !(prev in line) && !(prev in before)) {
    if (showsOlder) fail("something before line " n " was removed")
    unfinished[from[n]]; leadsOut = 1; if (seq[n] > gap[c]) gap[c] = seq[n]
  }
  if (rival) { rivalOf[n] = rival; forked[chain[n]] }
  if (!place[chain[n], seq[n]]) place[chain[n], seq[n]] = n
  if (n > 1 && !index(links[n], id[n - 1])) print "line " n ": written without having seen the line before"
  line[id[n]] = n; if (!withheld[n]) restedOn[under[n]]
}

# 8. What a retired key signed is disputed, unless its records stand by it or a later key affirms it.
function disputed(n,  a, t) {
  if (n in dispute) return dispute[n]
  dispute[n] = !recorded(n)
  for (a = 1; dispute[n] && a <= count; a++)
    if (type[a] == "affirm" && from[a] == from[n] && age(from[n], key[a]) > age(from[n], key[n])) {
      t = lineOf(J[a, "target"])
      if (t && chain[t] == chain[n] && leadsTo(n, id[t], seq[t]) && !disputed(a)) dispute[n] = 0
    }
  return dispute[n]
}
function recorded(n,  r, records, i, last, open) {
  for (records = split(recordsOf[from[n], key[n]], r, " "); records; records--) {
    if (!(chain[n] in hashed)) hashed[chain[n]] = hash(chain[n])
    last = ""
    for (i = items[r[records], "standsBy"]; i; i--)
      if (J[r[records], "standsBy", i, "chain"] == hashed[chain[n]]) last = r[records] SUBSEP "standsBy" SUBSEP i
    if (last == "" || !leadsTo(n, J[last, "id"], J[last, "seq"] + 0)) return 0
    if (!(J[last, "id"] in line)) open = 1
  }
  if (open) unconfirmed = 1
  return age(from[n], key[n])
}
function leadsTo(n, h, number) {
  if (h != id[n] && seq[n] >= number) return 0
  if (!(chain[n] in forked) || !(h in line)) return 1
  while (h != id[n] && h in line) h = J[line[h], "prev"]
  return h == id[n]
}

# 9. Two histories are evidence against their signer. But the exporter could have made their own for this
# proof, so those fail unless someone else has signed after them, or one is disputed.
function checkForks(  n, m, link, i, witnessed, alone) {
  for (n = count; n; n--)
    if (from[n] == exporter && !(id[n] in witnessed)) alone[n]
    else for (i = split(links[n], link, " "); i; i--) witnessed[link[i]]
  for (n = 1; n <= count; n++) if (n in rivalOf) {
    m = rivalOf[n]
    if ((n in alone || m in alone) && !disputed(n) && !disputed(m)) fail("the exporter signed two histories: lines " m " and " n)
    print "WARNING: user " from[n] " signed two histories: lines " m " and " n
  }
}

# 10. Each signer had the right to their line. In a group, a withheld line without it is void: it holds a place.
function checkRights(n,  r, why) {
  r = under[n] in roster ? roster[under[n]] : 0; why = wrong(n, r)
  if (why != "" && (!withheld[n] || under[n] == "")) fail("line " n " " why)
  if (why != "") { void[n]; print "line " n ": void, as it " why; return }
  own(from[n], from[n]); if (under[n] == "") own(J[n, "to", "id"], J[n, "to", "id"])
  if (!r && isHash(under[n]) && !outside++) print "line " n ": its roster is not here, so nothing shows who was a member"
  if (type[n] != "roster") return
  if (withheld[n]) {
    if ((r || n == 1 || under[1] != "null" && (!joining || under[n] in sinceStart)) && !disputed(n) &&
      (n == 1 || !(id[n] in followed) || id[n] in restedOn)) fail("the roster on line " n " is left out")
  } else if (admin == "" || admin == from[n]) { roster[id[n]] = n; admin = J["body" n, "admin"] }
  else if (r) roster[id[n]] = n
}
function wrong(n, r,  p, t, mine) {
  p = lineOf(J[n, "prev"]); t = lineOf(J[n, "target"]); mine = from[t] == from[n]
  if (p && p < n && (chain[p] != chain[n] || seq[p] != seq[n] - 1)) return "does not continue its chain"
  if (t && t < n) {
    if (type[n] ~ (mine ? "^answer$" : "^(edit|withdraw|affirm)$")) return "is not for its signer to make"
    if (type[n] == "edit" && type[t] !~ /^(text|file)$/ || type[n] == "withdraw" && type[t] !~ /^(text|file|voice)$/ ||
      type[n] ~ /^(answer|reaction)$/ && type[t] !~ /^(text|file|voice|edit)$/) return "is about the wrong kind of line"
  }
  if (!r && isHash(under[n]) && under[1] == "null" && !withheld[n]) return "names a roster that the group never had"
  if (r && !index(members[r], from[n])) return "is not from a member"
  if (r && J[n, "to", "name"] != J["body" r, "name"]) return "does not call the group by its name"
  if (r && type[n] == (from[n] == J["body" r, "admin"] ? "leave" : "roster")) return "is not for its signer to make"
  return type[n] == "roster" && !withheld[n] ? wrongRoster(n, r) : ""
}
function wrongRoster(n, r,  b, now, was) {
  b = "body" n; now = members[n]; was = minus(members[r], ids(b, "left"))
  if (now != minus(now, "") || !isHash(J[b, "admin"]) || now != "" && !index(now, J[b, "admin"])) return "contradicts itself"
  if (under[n] != "null" && !r) return ""
  if (!r && (from[n] != J[b, "admin"] || J[n, "to", "name"] != J[b, "name"] || chat != hash("group/" from[n] "/" J[n, "body"])))
    return "is not how a group is founded"
  if (ids(b, "added") != minus(now, was) || ids(b, "removed") != minus(was, now) ||
    form[b, "renamed"] != (r && J[b, "name"] != J["body" r, "name"] ? "true" : "false")) return "hides a change to the group"
  return ""
}

# 11. Only the first answer of a user counts, so none may pass for the first that is not known to be.
function noteAnswer(n,  m) {
  if (type[n] != "answer" || n in void) return
  if (withheld[n]) print "WARNING: the answer on line " n " is withheld. If it was the first, it is the one that counts"
  if (from[n] in unfinished) print "WARNING: the signer of line " n " may have answered before, outside this proof"
  m = answered[from[n], J[n, "target"]]
  if (m) print "WARNING: the signer of line " m " answered twice, also on line " n ". Only the answer signed first counts"
  else answered[from[n], J[n, "target"]] = n
}

# 12. The manifest lists exactly these files, and its exporter was in the chat.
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
}

# Tools. Only run() starts a command. Text from the proof reaches it through a file, and the only words of
# the proof in a command are the file names that step 1 allows.
function run(command, input,  file, row, output) {
  file = ENVIRON["work"] "/input"; printf "%s", input > file; close(file)
  command = "{ " command "; } <\"$work/input\" 2>/dev/null"
  while ((command | getline row) > 0) output = output (output == "" ? "" : "\n") row
  close(command); return output
}
function digest(source, input,  output) {
  output = run("openssl dgst -sha256 " source, input); return substr(output, length(output) - 63)
}
function hash(input) { return digest("", input) }
function signed(k, input, signature) {
  gsub(/[ \n]/, "", signature)
  if (!(k in digits) || length(signature) != 4 * int((digits[k] + 5) / 6)) return 0
  run("openssl base64 -d -A >\"$work/signature\"", signature)
  return "Verified OK" == run("openssl dgst -sha256 -keyform DER -verify \"$work/" k "\" -signature \"$work/signature\"" \
    " -sigopt rsa_padding_mode:pss -sigopt rsa_pss_saltlen:32", input)
}
function find(test, found,  path, i) {
  for (i = split(run("find . " test), path, "\n"); i; i--) found[substr(path[i], 3)]
}
function fail(why) { print "FAILED: " why; exit 1 }
function shown(path) { gsub(/[^A-Za-z0-9 ._\/-]/, "?", path); return "\"" path "\"" }
function whole(path,  i, all) { for (i = 1; i <= rows[path]; i++) all = all (i > 1 ? "\n" : "") text[path, i]; return all }
function isHash(word) { return length(word) == 64 && word !~ /[^0-9a-f]/ }
function lineOf(h) { return h in line ? line[h] : 0 }
function ids(root, field,  i, h, list) { # The ids in a JSON array, each after a space.
  if (form[root, field] !~ /^\[/) fail("a roster is not well formed")
  for (i = 1; i <= items[root, field]; i++) {
    h = field ~ /^(members|removed)$/ ? J[root, field, i, "id"] : J[root, field, i]; list = list " " h
    if (!isHash(h)) fail("a roster is not well formed")
  }
  return list
}
function minus(list, others,  each, size, i, rest) { # Each only once.
  size = split(list, each, " ")
  for (i = 1; i <= size; i++) if (!index(others rest, each[i])) rest = rest " " each[i]
  return rest
}

# Reads JSON into J[root, field, field...], so that no text and no nested field can pass for another. The
# form of a value has H for a hash, S for another string, N for a count, and < > for the braces of an object.
function parse(root, json, what, pattern,  part, parts, i, word, words, j, tokens) {
  broken = json ~ "[\001-\037]"; gsub(/\\\\/, "\001", json); gsub(/\\"/, "\002", json)
  parts = split(json, part, "\""); split("", token); at = 0
  gsub(/\\([bfnrt]|u000[0-7bef]|u001[0-9a-f])/, "", json)
  for (i = 1; i <= parts; i++) {
    if (i % 2 == 0) { token[++tokens] = "\"" part[i]; continue }
    if (index(part[i], " ")) broken = 1
    gsub(/[][{}:,]/, " & ", part[i]); words = split(part[i], word, " ")
    for (j = 1; j <= words; j++) token[++tokens] = word[j] ""
  }
  if (value(root, 0) !~ ("^" pattern "$") || broken || at != tokens || parts % 2 == 0 || index(json, "\\"))
    fail(what " was altered, or is not well formed")
}
function value(path, depth,  t, end, name, last, plain, inner, open) {
  J[path] = t = token[++at]
  if (t ~ /^"/) { J[path] = substr(t, 2); return form[path] = isHash(J[path]) ? "H" : "S" }
  if (t ~ /^(0|[1-9][0-9]*)$/) return form[path] = "N"
  if (t != "[" && t != "{") { if (t !~ /^(true|false|null|-?[0-9][0-9.e+-]*)$/) broken = 1; return form[path] = t }
  if (depth > 8) { # No known field lies this deep, and some awks have a small stack.
    for (open = 1; open && (at + 1) in token;) {
      t = token[++at]; open += (t == "[" || t == "{") - (t == "]" || t == "}"); if (depth + open > 200) broken = 1
    }
    return "?"
  }
  end = t == "[" ? "]" : "}"
  if (token[at + 1] == end) at++
  else do {
    if (t == "[") name = ++items[path]
    else {
      name = substr(token[++at], 2); fields[path]++; plain = name ~ /^[A-Za-z0-9]+$/
      if (token[at] !~ /^"/ || token[++at] != ":" || (path, name) in J || plain && name < last) broken = 1
      inner = inner (plain ? name : "?") ":"; if (plain) last = name
    }
    inner = inner value(path SUBSEP name, depth + 1); if (token[++at] == ",") inner = inner ","
  } while (token[at] == "," && !broken)
  if (token[at] != end) broken = 1
  return form[path] = t == "[" ? "[" inner "]" : "<" inner ">"
}
' </dev/null
exit $?
)`;
