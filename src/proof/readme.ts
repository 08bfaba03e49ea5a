// The commands do what `countersign verify` does for integrity, with nothing of ours. They rely on canonical
// JSON: fields are in a fixed order, and a quote inside a string is always escaped.
const COMMANDS = String.raw`(
set -e; work=$(mktemp -d); trap 'rm -rf "$work"' EXIT
fail() { echo "FAILED: $*"; exit 1; }
cr=$(printf '\r'); bom=$(printf '\357\273\277')
text() { sed "1s/^$bom//; s/$cr\$//" "$1"; }
digest() { sha256sum | cut -c1-64; }
field() { printf %s "$1" | sed -n "s/.*\"$2\":\"\{0,1\}\([^\",}]*\).*/\1/p"; }
signed() { # key, text, signature
  printf %s "$3" | openssl base64 -d -A >"$work/signature" &&
  printf %s "$2" | openssl dgst -sha256 -verify "keys/$1.pem" -signature "$work/signature" \
    -sigopt rsa_padding_mode:pss -sigopt rsa_pss_saltlen:32 >/dev/null 2>&1
}
export LC_ALL=C
: >"$work/ids"; : >"$work/before"; : >"$work/names"; : >"$work/stands"; : >"$work/places"; : >"$work/owners"; : >"$work/signers"
for file in statements.jsonl signatures.txt bodies.jsonl key-records.jsonl key-signatures.txt; do
  text $file >"$work/$file"
done

# 1. Each key file has the fingerprint that it is named after.
for file in keys/*.pem; do
  key=$(basename "$file" .pem)
  [ "$(openssl pkey -pubin -in "$file" -outform DER | digest)" = "$key" ] || fail "$file was swapped"
  echo "$key $key" >>"$work/owners"
done

# 2. A user's later key was signed for by the key before it.
while read -r record <&3 && read -r first second <&4; do
  user=$(field "$record" user); next=$(field "$record" next)
  current=$(grep "^$user " "$work/owners" | tail -n 1 | cut -c66-)
  signed "$current" "$record" "$first" || fail "a key record is not signed by its user"
  [ -z "$next" ] || signed "$next" "$record" "$second" || fail "a new key did not sign its succession"
  [ -z "$next" ] || echo "$user $next" >>"$work/owners"
done 3<"$work/key-records.jsonl" 4<"$work/key-signatures.txt"

# 3. Each statement is signed by its sender, names its body, and follows only what stands before it.
[ -f manifest.json ] || fail "the manifest is missing"
manifest=$(text manifest.json); n=0
while read -r statement <&3 && read -r signature <&4 && IFS= read -r body <&5; do
  n=$((n + 1)); id=$(printf %s "$statement" | digest)
  key=$(field "$statement" key); seq=$(field "$statement" seq)
  from=$(field "$statement" 'from":{"id'); to=$(field "$statement" 'to":{"id')
  signed "$key" "$statement" "$signature" || fail "line $n was altered"
  grep -q "^$from $key$" "$work/owners" || fail "line $n is not signed with its sender's key"
  if [ -z "$body" ]; then echo "line $n: content withheld"
  elif [ "$(printf %s "$body" | digest)" != "$(field "$statement" body)" ]; then fail "the body of line $n was altered"
  fi
  media=$(field "$body" sha256)
  [ -z "$media" ] || [ "$(cat media/"$media".* | digest)" = "$media" ] || fail "the media of line $n was swapped"
  case $(field "$manifest" chat) in ("$from:$to" | "$to:$from" | "$to") ;; (*) fail "line $n is from another chat" ;; esac
  chain=$(printf %s "$from/$to/$(field "$statement" device)" | digest)
  head=$(grep "^$chain " "$work/places" | tail -n 1 | cut -c66-)
  [ -z "$head" ] || [ "$head" = "$((seq - 1)) $(field "$statement" prev)" ] || fail "line $n does not continue its chain"
  printf '%s\n' "$statement" | sed -n 's/.*"from":\({.*}\),"key":.*/\1/p' >>"$work/names"
  roster=$(field "$statement" roster | tr -cd 0-9a-z)
  [ -n "$roster" ] || printf '%s\n' "$statement" | sed 's/.*"to":\({.*}\),"type":.*/\1/' >>"$work/names"
  earlier=$(printf %s "$statement" | sed 's/.*"prev":\(.*\),"seq":.*/\1/' | tr -cs 0-9a-f '\n' | grep '.\{64\}' || true)
  if [ $n = 1 ] && [ "$(field "$manifest" scope)" = range ]; then echo "$earlier" | sort >"$work/before"; fi
  early=no; linked=no
  if [ -z "$body" ] && [ -f "$work/roster-$(head -c 64 "$work/ids")" ] && [ ! -f "$work/roster-$roster" ]; then
    early=yes; linked=yes # It crossed with the roster on line 1, and may have seen what the exporter never had.
  fi
  for other in $earlier; do
    if grep -q "^$other " "$work/ids"; then linked=yes
    else [ $early = yes ] || grep -q "$other" "$work/before" || fail "something before line $n was removed or moved"
    fi
  done
  [ $linked = yes ] || [ "$(echo "$earlier" | sort)" = "$(cat "$work/before")" ] || fail "line $n is older than line 1"
  [ $n = 1 ] || echo "$earlier" | grep -q "$before" || echo "line $n: written without having seen the line before"
  for record in $(grep -n "\"key\":\"$key\"" "$work/key-records.jsonl" | cut -d: -f1); do
    last=$(sed -n "$record s/.*\"chain\":\"$chain\",\"id\":\"\([^\"]*\)\",\"seq\":\([0-9]*\).*/\2 \1/p" "$work/key-records.jsonl")
    [ "$last" = "$seq $id" ] || [ "$seq" -lt "0$(echo "$last" | cut -d' ' -f1)" ] || fail "line $n is signed with a retired key"
    echo "$last" | cut -d' ' -f2 >>"$work/stands"
  done
  type=$(field "$statement" type); target=$(field "$statement" target)
  author=$([ -z "$target" ] || grep "^$target " "$work/ids" | cut -c66-)
  case $type:$author in (*: | edit:"$from" | withdraw:"$from") ;; (edit:* | withdraw:* | answer:"$from") fail "line $n is not its signer's to make" ;; esac
  if [ -f "$work/roster-$roster" ]; then
    sed 's/,"removed":.*//' "$work/roster-$roster" | grep -q "{\"id\":\"$from\"" || fail "line $n is not from a member"
  fi
  if [ "$type" = roster ]; then printf '%s\n' "$body" >"$work/roster-$id"; fi
  echo "$id $from" >>"$work/ids"; echo "$chain $seq $id" >>"$work/places"; before=$id; echo "$key" >>"$work/signers"
done 3<"$work/statements.jsonl" 4<"$work/signatures.txt" 5<"$work/bodies.jsonl"

[ -z "$(sort -u "$work/names" | cut -c1-72 | uniq -d)" ] || fail "one user has two names"
for id in $(sort -u "$work/stands"); do
  grep -q "^$id " "$work/ids" || echo "WARNING: a retired key signed, and what its owner stands by is not here"
done

# 4. The exporter signed a list of exactly these files.
key=$(field "$manifest" key); echo "$key" >>"$work/signers"
signed "$key" "$manifest" "$(text manifest.sig)" || fail "the manifest was altered"
grep -q "^$(field "$manifest" 'exporter":{"id') $key$" "$work/owners" || fail "the manifest is not the exporter's"
if grep -q "\"key\":\"$key\"" "$work/key-records.jsonl"; then fail "the manifest is signed with a retired key"; fi
[ $n = "$(field "$manifest" count)" ] || fail "the proof has $n lines, which is not what was exported"
printf %s "$manifest" | sed 's/.*"files":{\([^}]*\)}.*/\1/' | tr , '\n' | tr -d '"' | sort >"$work/listed"
find . ! -type d ! -name .DS_Store ! -name '._*' ! -name Thumbs.db ! -name desktop.ini \
  ! -path ./manifest.json ! -path ./manifest.sig | cut -c3- | while read -r file; do
  case $file in
    (media/*) hash=$(digest <"$file"); grep -q "\"sha256\":\"$hash\"" "$work/bodies.jsonl" && echo "$file:$hash" || echo ;;
    (keys/*.pem | README.txt | certificates.pem | statements.jsonl | signatures.txt | bodies.jsonl | key-records.jsonl | key-signatures.txt)
      echo "$file:$(text "$file" | digest)" ;;
    (*) echo ;;
  esac
done | sort >"$work/present"
cmp -s "$work/listed" "$work/present" || fail "a file was added, removed or changed"

echo "INTACT: $n statements, signed with these keys:"; sort -u "$work/signers"
)`;

export const README = `COUNTERSIGN PROOF

This folder holds signed statements from one conversation. Line n of statements.jsonl,
signatures.txt and bodies.jsonl belong together. The words are in bodies.jsonl, where an empty
line is a body that the exporter withheld. Recordings and files are in media/.

WHAT IT SHOWS

Each statement was signed with the key that it names, and none was changed, moved or taken from
between the others. A receipt shows that its signer had the statements listed under "seen".

An edit, withdrawal, reaction or answer names what it is about under "target": the SHA-256 of
that statement's line.

If there is a certificates.pem, it holds certificates for the signers' keys. They count only
against an authority's root certificate that you have from elsewhere: "--trust ROOT".

WHAT IT DOES NOT SHOW

- Who holds a key. Anyone can make a key and call it by any name. Compare the fingerprints that
  the check prints with ones that you got from the people themselves.
- When something was said. Times are the signers' own claims.
- That nothing was said after the last statement, or that no key was revoked later.

HOW TO CHECK IT

Drop the ZIP file on the "Verify a file" page of Countersign, or run "countersign verify FILE".

Or use only openssl, sha256sum and the usual shell tools. Unpack the ZIP, open sh or bash in this
folder, and paste everything from the line "(" to the line ")". These commands came with the
evidence, so read them first. They write only to a temporary folder.

${COMMANDS}`;
