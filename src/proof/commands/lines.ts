export const LINES = String.raw`# 5. Each statement is signed by its sender, and belongs to this chat. Its id is its hash.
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
}`;
