// jstat publishes no types. These are the parts in use.
declare module "jstat" {
  const jStat: {
    studentt: {
      inv(probability: number, degreesOfFreedom: number): number;
      cdf(value: number, degreesOfFreedom: number): number;
    };
    normal: { inv(probability: number, mean: number, deviation: number): number };
    chisquare: { cdf(value: number, degreesOfFreedom: number): number };
    gammapinv(probability: number, shape: number): number;
  };
  export default jStat;
}
