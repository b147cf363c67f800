/** One remembered value. A browser that allows no storage only forgets it. */
function memoryOf(storage: () => Storage, key: string): { read(): string | undefined; write(value?: string): void } {
  const attempt = <T>(use: (store: Storage) => T): T | undefined => {
    try {
      return use(storage());
    } catch {
      return undefined;
    }
  };
  return {
    read: () => attempt((store) => store.getItem(key)) ?? undefined,
    write: (value) => attempt((store) => (value === undefined ? store.removeItem(key) : store.setItem(key, value))),
  };
}

/** It goes with the tab. */
export const savedToken = memoryOf(() => sessionStorage, "tailwatch.token");
export const savedName = memoryOf(() => localStorage, "tailwatch.name");
export const savedTheme = memoryOf(() => localStorage, "tailwatch.theme");
