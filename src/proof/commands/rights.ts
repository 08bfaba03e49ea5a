export const RIGHTS = String.raw`# 10. Each signer had the right to their line. In a group, a withheld line without it is void: it holds a place.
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
}`;
