import { compilable } from "../../engine/compiler/compilable.js";
import type { IntList } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import type { Sequence } from "../../engine/random.js";
import type { IntColumn } from "../../engine/records.js";

/** With fewer, a cell would be its own neighbour. */
const MIN_SIDE = 3;
/** A side changes by this share at a time: seldom enough to be cheap, and little enough to keep occupancy steady. */
const STEP = 0.02;

/**
 * One country's households, at most one to a cell, on a torus. It stretches and shrinks to keep the share of cells
 * occupied, so that a household has as many neighbours in a large population as in a small one.
 */
export class Grid {
  static readonly varying = ["width", "height", "cells", "occupied"];
  width = MIN_SIDE;
  height = MIN_SIDE;
  /** The household in each cell, row by row, or NOBODY. */
  cells = new Int32Array(MIN_SIDE * MIN_SIDE).fill(NOBODY);
  private occupied = 0;

  /** `cell` is each household's place in its own grid, so the grids can share the column. */
  constructor(
    private readonly cell: IntColumn,
    private readonly occupancy: number,
    private readonly random: Sequence,
  ) {}

  /** Makes an empty grid the right size for this many households. */
  prepareFor(households: number): void {
    const width = Math.max(MIN_SIDE, Math.round(Math.sqrt(households / this.occupancy)));
    this.reshape(width, Math.max(MIN_SIDE, Math.round(households / this.occupancy / width)));
  }

  /** Puts a household in a vacant cell as close as possible to the household `near`, or anywhere if that is NOBODY. */
  place(household: number, near: number): void {
    if (this.occupied >= Math.min(this.cells.length - 1, this.occupancy * this.cells.length * (1 + STEP / 2))) {
      this.resize(1);
    }
    this.occupy(household, near === NOBODY ? this.anyVacancy() : this.vacancyNear(this.cell.get(near)));
    this.occupied++;
  }

  remove(household: number): void {
    this.cells[this.cell.get(household)] = NOBODY;
    this.occupied--;
    const longest = Math.max(this.width, this.height);
    const slack = 2 * Math.max(STEP, 1 / longest);
    if (longest > MIN_SIDE && this.occupied < this.occupancy * this.cells.length * (1 - slack)) this.resize(-1);
  }

  /** Fills `into` with the household and those in its Moore neighbourhood. */
  around(household: number, into: IntList): IntList {
    const { width, height, cells } = this;
    const centre = this.cell.get(household);
    const column = centre % width;
    const isAtEdge = column === 0 || column === width - 1 || centre < width || centre >= width * (height - 1);
    into.clear();
    for (let down = -1; down <= 1; down++) {
      for (let across = -1; across <= 1; across++) {
        const neighbour = cells[isAtEdge ? this.offset(centre, across, down) : centre + down * width + across];
        if (neighbour !== NOBODY) into.push(neighbour);
      }
    }
    return into;
  }

  /** Both steps must be shorter than twice the side. */
  private offset(cell: number, across: number, down: number): number {
    const { width, height } = this;
    const row = (cell / width) | 0;
    return ((row + down + 4 * height) % height) * width + ((cell - row * width + across + 4 * width) % width);
  }

  private occupy(household: number, cell: number): void {
    this.cells[cell] = household;
    this.cell.set(household, cell);
  }

  private anyVacancy(): number {
    for (;;) {
      const cell = this.random.below(this.cells.length);
      if (this.cells[cell] === NOBODY) return cell;
    }
  }

  /** Searches square rings outwards, each from a random point. */
  private vacancyNear(centre: number): number {
    for (let radius = 1; ; radius++) {
      const first = this.random.below(8 * radius);
      for (let step = 0; step < 8 * radius; step++) {
        const place = (first + step) % (8 * radius);
        const side = (place / (2 * radius)) | 0;
        const along = (place % (2 * radius)) - radius;
        const sign = side < 2 ? 1 : -1;
        const cell =
          side % 2 === 0
            ? this.offset(centre, sign * along, -sign * radius)
            : this.offset(centre, sign * radius, sign * along);
        if (this.cells[cell] === NOBODY) return cell;
      }
    }
  }

  /** Lengthens the shorter side, or shortens the longer. */
  private resize(direction: 1 | -1): void {
    const changed = (side: number): number => side + direction * Math.max(1, Math.round(STEP * side));
    if (this.width * direction < this.height * direction) this.reshape(changed(this.width), this.height);
    else this.reshape(this.width, changed(this.height));
  }

  /** Households keep their relative places. The random phases vary which lines open up or close. */
  private reshape(width: number, height: number): void {
    const { cells: old, width: oldWidth, height: oldHeight } = this;
    const [acrossPhase, downPhase] = [this.random.uniform(), this.random.uniform()];
    const displaced: [household: number, cell: number][] = [];
    this.cells = new Int32Array(width * height).fill(NOBODY);
    this.width = width;
    this.height = height;
    for (let from = 0; from < old.length; from++) {
      if (old[from] === NOBODY) continue;
      const row = Math.floor((Math.floor(from / oldWidth) * height) / oldHeight + downPhase) % height;
      const cell = row * width + (Math.floor(((from % oldWidth) * width) / oldWidth + acrossPhase) % width);
      if (this.cells[cell] === NOBODY) this.occupy(old[from], cell);
      else displaced.push([old[from], cell]);
    }
    for (const [household, cell] of displaced) this.occupy(household, this.vacancyNear(cell));
  }
}

compilable({ code: () => [Grid], uses: () => [MIN_SIDE, NOBODY, STEP] });
