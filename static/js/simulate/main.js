// The Simulate view. Its whole state is the query of the address: the script, the step and the forms' fields.
import "./actions.js";
import "./keys.js";
import "./scenarios.js";
