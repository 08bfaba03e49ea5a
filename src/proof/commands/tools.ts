export const TOOLS = String.raw`# Tools. Only run() starts a command. Text from the proof reaches it through a file, and the only words of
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
}`;
