/** By then the frame for a key has been begun, on a display of 60 Hz or more. */
const FRAME_MS = 17;

/** Gives a function that has some work done once, when `wait` allows, however often it is called meanwhile. */
function gathered(wait: (then: () => void) => void, work: () => void): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    wait(() => {
      isDue = false;
      work();
    });
  };
}

/** For what must be in the frame that answers a key. */
export const beforeFrame = (work: () => void): (() => void) => gathered((then) => queueMicrotask(then), work);

/** For what would only hold that frame up. */
export const afterFrame = (work: () => void): (() => void) => gathered((then) => setTimeout(then, FRAME_MS), work);
