export const FILES_AND_KEYS = String.raw`# 1. The folder holds only files of a proof, apart from ZIP files and what macOS and Windows leave.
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
}`;
