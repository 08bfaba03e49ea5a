export const DISPUTES = String.raw`# 8. What a retired key signed is disputed, unless its records stand by it or a later key affirms it.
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
}`;
