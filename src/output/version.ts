export { VERSION } from "../scenario/version.js";
