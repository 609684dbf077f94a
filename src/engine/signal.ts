type Listener = (first?: number, second?: number, third?: number) => void;

/** News that carries up to three numbers. Listeners hear it at once, in the order in which they subscribed. */
export class Signal<Details extends [number?, number?, number?] = []> {
  private readonly listeners: Listener[] = [];

  get hasListeners(): boolean {
    return this.listeners.length > 0;
  }

  listen(listener: (...details: Details) => void): void {
    this.listeners.push(listener as Listener);
  }

  emit(...details: Details): void;
  emit(first?: number, second?: number, third?: number): void {
    for (let index = 0; index < this.listeners.length; index++) this.listeners[index](first, second, third);
  }
}
