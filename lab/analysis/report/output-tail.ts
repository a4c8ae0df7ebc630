/** The end of what a guest wrote, which is all that a page shows. */
export const MAX_SHOWN_CHARACTERS = 1 << 16;

export function tailOf(text: string): string {
  return text.length > MAX_SHOWN_CHARACTERS ? `…${text.slice(1 - MAX_SHOWN_CHARACTERS)}` : text;
}

export class OutputTail {
  private readonly decoder = new TextDecoder();
  private kept = '';

  add(bytes: Uint8Array): void {
    this.kept += this.decoder.decode(bytes, { stream: true });
    if (this.kept.length > 2 * MAX_SHOWN_CHARACTERS) this.kept = tailOf(this.kept);
  }

  get text(): string {
    return tailOf(this.kept);
  }
}
