// Packs an Amiga floppy as DMS, without compression.

const CYLINDER = 11 * 1024;

function crc(bytes) {
  let sum = 0;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >> 1) ^ (sum & 1 ? 0xa001 : 0);
  }
  return sum;
}

function words(...values) {
  return Buffer.from(values.flatMap((value) => [(value >> 8) & 0xff, value & 0xff]));
}

export function dms(disk, { password, cylinders = 80 } = {}) {
  const header = Buffer.alloc(54);
  header.write("DMS!");
  header[11] = password ? 2 : 0;
  const parts = [header, words(crc(header.subarray(4)))];
  let key = crc(Buffer.from(password ?? ""));
  const encrypt = (byte) => {
    const hidden = (byte ^ key) & 0xff;
    key = ((key >> 1) + hidden) & 0xffff;
    return hidden;
  };
  for (let number = 0; number < cylinders; number++) {
    const data = disk.subarray(number * CYLINDER, (number + 1) * CYLINDER);
    const packed = password ? data.map(encrypt) : data;
    const sum = data.reduce((total, byte) => total + byte, 0);
    const track = words(0x5452, number, 0, CYLINDER, CYLINDER, CYLINDER, 0, sum, crc(packed));
    parts.push(track, words(crc(track)), packed);
  }
  return Buffer.concat(parts);
}
