export const STYLE = `
:root { --paper: #f7f5ef; --card: #fffefb; --own: #dde9e1; --line: #cfcbbf; --ink: #1c2522; --soft: #4d5752; --good: #1d5c4d; --bad: #a02f24; --warn: #6f4e06; --wash: #f8edcf }
@media screen and (prefers-color-scheme: dark) { :root { color-scheme: dark; --paper: #131816; --card: #1f2724; --own: #1b302a; --line: #3a4641; --ink: #e9ece7; --soft: #a9b4ae; --good: #84cdb4; --bad: #f4a79d; --warn: #e8c778; --wash: #332a13 } }
* { box-sizing: border-box }
body { max-width: 46rem; margin: 0 auto; padding: 2rem 1rem 4rem; background: var(--paper); color: var(--ink); font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1, h2 { font-family: Charter, Georgia, serif; line-height: 1.2; break-after: avoid }
h1 { margin: 0 0 .5rem; font-size: 1.75rem; overflow: hidden }
h2 { margin: 2.25rem 0 .75rem; font-size: 1.25rem }
p, ol, ul { margin: .5rem 0 }
a { color: inherit }
time { white-space: nowrap }
code { font: .85em ui-monospace, Menlo, Consolas, monospace }
.soft, .note, article > header { color: var(--soft); font-size: .85rem }
.warning { margin: 1rem 0; padding: .75rem 1rem; border: 1px solid var(--warn); border-radius: .5rem; background: var(--wash) }
.who { padding: .05em .4em .1em .15em; border-radius: 1em; background: #8882; color: var(--ink); font-weight: 600; -webkit-box-decoration-break: clone; box-decoration-break: clone }
.who i { display: inline-block; min-width: 1.5em; margin-right: .35em; border: 1px solid var(--soft); border-radius: 1em; color: var(--soft); font: 600 .72em/1.4 system-ui, sans-serif; text-align: center; vertical-align: .12em }
article, .request, .signer { margin: .5rem 0; padding: .5rem .85rem; border: 1px solid var(--line); border-radius: .85rem; background: var(--card); overflow: hidden; break-inside: avoid }
article { width: fit-content; min-width: min(16rem, 88%); max-width: 88% }
article.own { margin-left: auto; background: var(--own) }
article.event { margin-inline: auto; border-color: transparent; background: none; font-size: .9rem; text-align: center }
article:target { outline: 2px solid var(--good) }
article > header { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 1rem }
article.event > header { justify-content: center }
article p { margin: .2rem 0 }
blockquote { margin: .5rem 0; padding: 0 0 0 .75rem; border-left: 3px solid var(--line); overflow: hidden }
.words { white-space: pre-wrap; unicode-bidi: plaintext; overflow: hidden }
.aside { color: var(--soft); font-style: italic }
.note { padding-top: .2rem; border-top: 1px dotted var(--line) }
.caution { color: var(--warn); font-weight: 600 }
.answer { display: inline-block; padding: 0 .5rem; border: 2px solid; border-radius: .35rem; font-weight: 700 }
.approved { color: var(--good) } .declined { color: var(--bad) }
img { display: block; max-width: 100%; margin: .4rem 0; background: #949494 }
audio { display: block; width: 18rem; max-width: 100%; margin: .4rem 0 }
@page { margin: 2cm; @bottom-center { content: "Only a check of the proof makes this evidence. Page " counter(page) " of " counter(pages); font: 8pt system-ui, sans-serif } }
@media print { :root { --paper: #fff; --card: #fff; --own: #fff; --wash: #fff; --line: #888; font-size: 10.5pt } body { max-width: none; padding: 0 } .who { outline: .5pt solid var(--line) } audio { display: none } img { max-height: 20cm } a { text-decoration: none } }`;
