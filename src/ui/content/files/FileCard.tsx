import { useState, type ReactNode } from 'react';
import { onDemandExtra } from '../../kit/controls/onDemand.tsx';
import { canBeShown, isPdf, isVideo } from './hasPreview.ts';
import { Picture } from './Picture.tsx';
import { PlainFile, type FileProps } from './PlainFile.tsx';

const VideoPlayer = onDemandExtra(async () => (await import('./VideoPlayer.tsx')).VideoPlayer);
const ReadButton = onDemandExtra(async () => (await import('./ReadButton.tsx')).ReadButton);

/** A raster image, a video or a PDF is shown. Anything else, HTML and SVG included, can only be saved. */
export function FileCard(props: FileProps): ReactNode {
  const { media } = props;
  const [reason, setReason] = useState<string>();
  if (canBeShown(media)) return <Picture {...props} />;
  const pdf = isPdf(media);
  const unknown = !pdf && media.type.startsWith('image/') ? 'This kind of file has no preview.' : undefined;
  return (
    <>
      {!pdf && isVideo(media) && <VideoPlayer {...props} onFailure={setReason} />}
      <PlainFile {...props} problem={reason ?? unknown} />
      {pdf && <ReadButton {...props} failed={!!reason} onFailure={setReason} />}
    </>
  );
}
