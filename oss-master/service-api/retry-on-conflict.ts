import { ApiError } from "../../kube/client.ts";

const MOST_TRIES = 4;

/** For a change that reads an object and writes it back, while others write to it too. */
export async function retryOnConflict<T>(change: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await change();
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 409) || tries === MOST_TRIES) throw error;
    }
  }
}
