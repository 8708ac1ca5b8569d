/** Collects what must be closed, and closes it in reverse order, all of it even when a step fails. */
export class Teardown {
  #steps: (() => unknown)[] = [];

  add(step: () => unknown): void {
    this.#steps.push(step);
  }

  async run(): Promise<void> {
    const step = this.#steps.pop();
    if (!step) return;
    try {
      await step();
    } finally {
      await this.run();
    }
  }
}

/** Opens something in steps. When one fails, the earlier ones are undone; otherwise `close` undoes them. */
export async function openInSteps<T extends object>(open: (teardown: Teardown) => Promise<T>) {
  const teardown = new Teardown();
  try {
    return { ...(await open(teardown)), close: () => teardown.run() };
  } catch (error) {
    await teardown.run();
    throw error;
  }
}
