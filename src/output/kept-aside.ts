/** A failure that came when the work was done. `advice` says where the results are. */
export class KeptAside extends Error {
  constructor(
    override readonly cause: unknown,
    readonly advice: string,
  ) {
    super(`${cause instanceof Error ? cause.message : cause}\n${advice}`);
  }
}
