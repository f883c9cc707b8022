const LONG_ID = /^[A-Z0-9]{4}\d\d[A-Z]{3}$/;

/** Whether two marker names are one station's. Case does not count, and `ESBC` is `ESBC00DNK`. */
export function isSameStation(a: string, b: string): boolean {
  const [shorter, longer] = [a.toUpperCase(), b.toUpperCase()].sort((p, q) => p.length - q.length);
  return shorter === longer || (LONG_ID.test(longer) && longer.slice(0, 4) === shorter);
}

/** Is equal for names that may be one station's. */
export function stationKey(name: string): string {
  const upper = name.toUpperCase();
  return LONG_ID.test(upper) ? upper.slice(0, 4) : upper;
}

/** A file's name without its folders and extensions: `delf0010` for `day/delf0010.21o.gz`. */
export function fileStem(file: string): string {
  const name = file.slice(file.lastIndexOf('/') + 1);
  return name.replace(/(\.(gz|z|bz2|zip|rnx|crx|obs|nav|txt|\d\d[a-z]))+$/i, '') || name;
}

/** The marker name or, without one, the station's part of a standard file name, or the whole stem. */
export function stationName({ marker, file }: { readonly marker: string; readonly file: string }): string {
  const stem = fileStem(file);
  const standard = /^(\w{4}\d\d[a-z]{3})_[rsu]_\d{11}_|^(\w{4})\d{3}[0a-x](\d\d)?$/i.exec(stem);
  return marker || standard?.[1] || standard?.[2] || stem;
}
