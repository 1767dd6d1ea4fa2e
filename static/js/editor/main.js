import "../canvas/canvas.js";
import "../grid/grid.js";
import "./actions.js";
import "./live.js";
import "./png.js";
import "./shortcuts.js";
import "./splitter.js";
import "./suggest.js";
import "./text.js";
import "./unsaved-export.js";
import { rendered } from "./screen.js";

rendered();
