/** The map's value for the key, which is worked out the first time. */
export function remembered(known, key, make) {
  if (!known.has(key)) known.set(key, make());
  return known.get(key);
}
