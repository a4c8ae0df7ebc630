/** Numbers and text as the guest stores them: little-endian, and UTF-8. */

export type Integer = number | bigint;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function encodeText(text: string): Uint8Array {
  return encoder.encode(text);
}

export function decodeText(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

/** Consecutive integers of one width. */
export function encodeIntegers(widthBytes: number, values: readonly Integer[]): Uint8Array {
  return encodeStructure(
    widthBytes * values.length,
    values.map((value, index) => [index * widthBytes, widthBytes, value]),
  );
}

/** A C structure that is zero except in the given fields. */
export function encodeStructure(
  sizeBytes: number,
  fields: readonly (readonly [offset: number, widthBytes: number, value: Integer])[],
): Uint8Array {
  const bytes = new Uint8Array(sizeBytes);
  for (const [offset, widthBytes, value] of fields) {
    let rest = BigInt(value);
    for (let index = 0; index < widthBytes; index++, rest >>= 8n) bytes[offset + index] = Number(rest & 255n);
  }
  return bytes;
}

export function encodeSingle(value: number): Uint8Array {
  return new Uint8Array(Float32Array.of(value).buffer);
}

export function encodeDouble(value: number): Uint8Array {
  return new Uint8Array(Float64Array.of(value).buffer);
}

export function decodeExact(bytes: Uint8Array): bigint {
  return bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

/** Rounded above 2^53, which is far beyond any address or length that is accepted. */
export function decodeUnsigned(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => value * 256 + byte, 0);
}
