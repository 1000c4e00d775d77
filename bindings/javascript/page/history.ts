// Undo and redo.

export class History<State> {
  readonly #states: State[];
  #index = 0;
  #gesture?: symbol;

  constructor(first: State) {
    this.#states = [first];
  }

  get present(): State {
    return this.#states[this.#index]!;
  }

  get canUndo(): boolean {
    return this.#index > 0;
  }

  get canRedo(): boolean {
    return this.#index + 1 < this.#states.length;
  }

  /** The states of one `gesture`, such as a drag, are undone together. */
  push(state: State, gesture?: symbol): void {
    if (!gesture || gesture !== this.#gesture) this.#index++;
    this.#states.splice(this.#index, Infinity, state);
    this.#gesture = gesture;
  }

  /** Replaces the present state, and keeps what can be redone. */
  amend(state: State): void {
    this.#states[this.#index] = state;
  }

  undo(): void {
    if (this.canUndo) this.#index--;
    this.#gesture = undefined;
  }

  redo(): void {
    if (this.canRedo) this.#index++;
    this.#gesture = undefined;
  }

  /** Undoes the present state for good. */
  discard(): void {
    this.undo();
    this.#states.length = this.#index + 1;
  }
}
