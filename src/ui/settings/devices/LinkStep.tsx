import { ScanLine } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { messageOf } from '../../../error.ts';
import { canScanQr } from '../../kit/browser/scanQr.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { Form } from '../../kit/controls/Form.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { Scanner } from '../../kit/controls/Scanner.tsx';
import { TextLine } from '../../kit/controls/TextField.tsx';

/** Gets the new device's link, by camera or by paste. `onText` throws if a text holds none. */
export function LinkStep({ onText }: { onText: (text: string) => void }): ReactNode {
  const [camera, setCamera] = useState<'none' | 'off' | 'on'>(canScanQr() ? 'off' : 'none');
  const [text, setText] = useState('');
  const [problem, setProblem] = useState<string>();

  function take(given: string): void {
    try {
      onText(given);
    } catch (error) {
      setProblem(messageOf(error));
    }
  }

  function onFailure(cause: string): void {
    setCamera('off');
    setProblem(`${cause} You can also paste the link.`);
  }

  function scan(): void {
    setProblem(undefined);
    setCamera('on');
  }

  return (
    <Form onSubmit={() => take(text)}>
      <p className="soft">
        On the new device, open Countersign and choose <strong>Link to my other device</strong>. It will get
        your key and all your history.
      </p>
      {camera === 'off' && (
        <Button icon={ScanLine} onClick={scan}>
          Scan its QR code
        </Button>
      )}
      {camera === 'on' && <Scanner onText={take} onFailure={onFailure} />}
      <TextLine
        label="Link from the new device"
        hint={
          camera === 'none' ? 'On a phone, you can also scan its QR code with the camera app.' : undefined
        }
        value={text}
        onChange={setText}
      />
      <Problem>{problem}</Problem>
      <Button type="submit" tone="primary">
        Continue
      </Button>
    </Form>
  );
}
