// Package growth measures how each command grows with ten times the input, in each shape of policy.
// It holds only a benchmark, named Growth/SHAPE/WORK, and needs Linux.
//
// It stands apart from package bench because a child's peak memory is never reported as less than
// its parent's, so the process that starts the commands must be small.
package growth
