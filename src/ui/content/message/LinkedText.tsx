import { useContext, useMemo, useState, type ReactNode } from 'react';
import { mentionable } from '../../../messages/mentions.ts';
import { ChatContext } from '../../session/chat/ChatContext.ts';
import { textParts } from './textParts.ts';
import './mention.css';

/** Longer text is folded: laying out 100,000 characters would stall the list. */
const FOLD_AT = 2000;

const SIGNATURE_AT_END = /^-----BEGIN PGP SIGNATURE-----[^-]*-----END PGP SIGNATURE-----\s*$(?![^])/m;

/** A pasted signature is folded too, because the verdict below it says more. */
function foldOf(text: string): number | undefined {
  if (text.length > FOLD_AT) return FOLD_AT;
  const signature = text.search(SIGNATURE_AT_END);
  return signature > 0 ? signature : undefined;
}

interface Props {
  text: string;
  /** The id of the roster that it was written under. Without one, it mentions nobody. */
  roster?: string | null | undefined;
  tabIndex?: number;
}

export function LinkedText({ text, roster, tabIndex }: Props): ReactNode {
  const [unfolded, setUnfolded] = useState(false);
  const fold = unfolded ? undefined : foldOf(text);
  const chat = useContext(ChatContext);
  const me = chat?.me;
  const group = chat?.conversation.rosters?.get(roster ?? '');
  const parts = useMemo(
    () => textParts(text, me ? mentionable(group, me) : [], fold),
    [text, group, me, fold],
  );

  return (
    <p className="bubble-text" dir="auto">
      {parts.map(({ text: words, href, users }, index) => {
        if (href) {
          return (
            <a key={index} href={href} target="_blank" rel="noopener noreferrer" tabIndex={tabIndex}>
              {words}
            </a>
          );
        }
        const Tag = me && users?.includes(me.id) ? 'mark' : 'span';
        return users ? (
          <Tag key={index} className="mention">
            {words}
          </Tag>
        ) : (
          words
        );
      })}
      {fold && '… '}
      {fold && (
        <button type="button" className="bubble-more" tabIndex={tabIndex} onClick={() => setUnfolded(true)}>
          Read more
        </button>
      )}
    </p>
  );
}
