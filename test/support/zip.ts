import { crc32, deflateRawSync } from 'node:zlib';

function littleEndian(...fields) {
  return Buffer.concat(fields.map(([bytes, value]) => Buffer.from(Uint32Array.of(value).buffer, 0, bytes)));
}

/** A zip archive of the given files, by name. */
export function zip(files, checksumOf = crc32) {
  const entries = [];
  const directory = [];
  for (const [name, content] of Object.entries(files)) {
    const [bytes, nameBytes] = [Buffer.from(content), Buffer.from(name)];
    const packed = deflateRawSync(bytes);
    const sizes = littleEndian(
      [4, checksumOf(bytes)],
      [4, packed.length],
      [4, bytes.length],
      [2, nameBytes.length],
      [2, 0],
    );
    const common = Buffer.concat([littleEndian([2, 20], [2, 0], [2, 8], [4, 0]), sizes]);
    const offset = Buffer.concat(entries).length;
    directory.push(
      littleEndian([4, 0x02014b50], [2, 20]),
      common,
      Buffer.alloc(10),
      littleEndian([4, offset]),
      nameBytes,
    );
    entries.push(littleEndian([4, 0x04034b50]), common, nameBytes, packed);
  }
  const [body, index, count] = [Buffer.concat(entries), Buffer.concat(directory), Object.keys(files).length];
  const end = littleEndian(
    [4, 0x06054b50],
    [4, 0],
    [2, count],
    [2, count],
    [4, index.length],
    [4, body.length],
    [2, 0],
  );
  return Buffer.concat([body, index, end]);
}

/** A tar archive of the given files, by name. */
export function tar(files) {
  const octal = (value, digits) => `${value.toString(8).padStart(digits, '0')}\0`;
  const entries = Object.entries(files).flatMap(([name, content]) => {
    const bytes = Buffer.from(content);
    const header = Buffer.alloc(512);
    header.write(name);
    header.write(`${octal(0o644, 7)}${octal(0, 7).repeat(2)}${octal(bytes.length, 11)}${octal(0, 11)}        0`, 100);
    header.write(['ustar', '00'].join('\0'), 257);
    const checksum = header.reduce((sum, byte) => sum + byte, 0);
    header.write(octal(checksum, 6), 148);
    return [header, bytes, Buffer.alloc(-bytes.length & 511)];
  });
  return Buffer.concat([...entries, Buffer.alloc(1024)]);
}
