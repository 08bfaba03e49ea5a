/** What a user shows as a QR code: who they are, and the key that they sign with now. */
export function keyCode(id: string, fingerprint: string): string {
  return `countersign-code/1/${id}/${fingerprint}`;
}

export function readKeyCode(text: string): { id: string; fingerprint: string } | undefined {
  const [, id, fingerprint] = /^countersign-code\/1\/([0-9a-f]{64})\/([0-9a-f]{64})$/.exec(text.trim()) ?? [];
  return id && fingerprint ? { id, fingerprint } : undefined;
}
