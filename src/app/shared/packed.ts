/** The bytes of something that the build compressed into the page, as gzip in base64. */
export function unpack(packed: string): Promise<Blob> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).blob();
}

export const unpackJson = async <Value>(packed: string): Promise<Value> =>
  JSON.parse(await (await unpack(packed)).text()) as Value;
