import { isRecord } from '../../../language/json';
import type { EditorStorage } from '../options';

export interface ShelfItem {
  id: string;
  /** Absent where the text is not even JSON. */
  name?: string;
  savedAt?: string;
}

/**
 * The strategies in the browser's storage. Each is a saved file, with `savedAt`, under `<key>:strategy:<id>`.
 * What the storage refuses is held in memory, so that nothing is lost while the page is open.
 */
export class Shelf {
  private readonly refused = new Map<string, string>();

  /** Even getting hold of the storage throws where it is blocked. */
  constructor(
    private readonly storage: () => EditorStorage,
    readonly prefix: string,
  ) {}

  get holdsUnsaved(): boolean {
    return this.refused.size > 0;
  }

  get isBlocked(): boolean {
    return this.attempt((storage) => storage.getItem(this.prefix)) === undefined;
  }

  keyOf(id: string): string {
    return `${this.prefix}:strategy:${id}`;
  }

  read(id: string): string | null {
    return this.refused.get(id) ?? this.stored(id);
  }

  /** What other tabs see. */
  stored(id: string): string | null {
    return this.attempt((storage) => storage.getItem(this.keyOf(id))) ?? null;
  }

  /** Gives whether the storage took it. */
  write(id: string, text: string): boolean {
    const isTaken =
      this.attempt((storage) => {
        storage.setItem(this.keyOf(id), text);
        return true;
      }) ?? false;
    if (isTaken) this.refused.delete(id);
    else this.refused.set(id, text);
    return isTaken;
  }

  remove(id: string): void {
    this.refused.delete(id);
    this.attempt((storage) => storage.removeItem(this.keyOf(id)));
  }

  /** Newest first. */
  list(): ShelfItem[] {
    const start = this.keyOf('');
    const keys =
      this.attempt((storage) =>
        Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? ''),
      ) ?? [];
    const ids = new Set([
      ...keys.filter((key) => key.startsWith(start)).map((key) => key.slice(start.length)),
      ...this.refused.keys(),
    ]);
    return [...ids]
      .map((id) => this.describe(id))
      .sort((a, b) => (b.savedAt ?? '').localeCompare(a.savedAt ?? ''));
  }

  preference(name: string): string | undefined {
    return this.attempt((storage) => storage.getItem(`${this.prefix}:${name}`)) ?? undefined;
  }

  setPreference(name: string, value: string): void {
    this.attempt((storage) => storage.setItem(`${this.prefix}:${name}`, value));
  }

  private describe(id: string): ShelfItem {
    try {
      const file: unknown = JSON.parse(this.read(id)!);
      return isRecord(file)
        ? { id, name: String(file.name ?? ''), savedAt: file.savedAt ? String(file.savedAt) : undefined }
        : { id };
    } catch {
      return { id };
    }
  }

  private attempt<T>(action: (storage: EditorStorage) => T): T | undefined {
    try {
      return action(this.storage());
    } catch {
      return undefined;
    }
  }
}
