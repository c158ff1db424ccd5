/** One reader's share of some events or changes. Each run of the reader gets those that came since its last. */
export interface Inbox {
  /** Differs whenever something may have come. */
  readonly revision: number;
  /** Whether its next run would get anything. */
  readonly pending: boolean;
  /** Takes what has come as the batch of the run that begins. */
  begin(): void;
  end(): void;
  /** Starts, or stops, to collect. What waits when it stops is dropped. */
  listen(listening: boolean): void;
}
