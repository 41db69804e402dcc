// The page's state as the fragment of its address, which no server sees.

export interface State {
  dot: string;
  compare: boolean;
}

export async function addressOf({ dot, compare }: State): Promise<string> {
  const packed = await new Response(new Blob([dot]).stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `#${compare ? "compare&" : ""}dot=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Throws if the fragment is damaged. */
export async function readAddress(fragment: string): Promise<State> {
  const fields = new URLSearchParams(fragment.slice(1));
  const base64 = (fields.get("dot") ?? "").replaceAll("-", "+").replaceAll("_", "/");
  const packed = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const dot = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"))).text();
  return { dot, compare: fields.has("compare") };
}
