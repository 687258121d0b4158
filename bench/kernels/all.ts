import { FILTERS } from "./filters";
import { GRAPHICS } from "./graphics";
import { PHYSICS } from "./physics";

export const KERNELS = [...GRAPHICS, ...PHYSICS, ...FILTERS];
