// Asking the server. It ends a job when the request is dropped, so the page drops all stale ones.

/** The requests of one part of the page. */
export class Requests {
  #controller = new AbortController();

  constructor() {
    addEventListener("pagehide", () => this.drop());
  }

  drop() {
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  /**
   * The job's answer, which may have `error` and `warnings`; or null if it has been dropped.
   * It is held back until the promise `notBefore` is kept.
   */
  async ask(job, fields, notBefore = null) {
    const { signal } = this.#controller;
    let answer;
    try {
      const response = await fetch(`/internal/${job}`, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify(fields),
        signal,
      });
      answer = await response.json();
    } catch {
      answer = { error: "the server does not answer; is molgen serve still running?" };
    }
    await notBefore;
    return signal.aborted ? null : answer;
  }

  /** The same, in place of any that are still unanswered. */
  askInstead(...request) {
    this.drop();
    return this.ask(...request);
  }
}
