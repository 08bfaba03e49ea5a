export const JSON_READER = String.raw`# Reads JSON into J[root, field, field...], so that no text and no nested field can pass for another. The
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
}`;
