// Package bench measures LP methods and stores the measurements.
//
// [Solve] measures one method on one problem. It starts a worker, a copy of the
// running program, so that a hang, a crash or a memory blow-up costs one
// [Record]; and it verifies the answer itself, on a problem that the method
// never touched. [Run] does that for instances × methods × repetitions, appends
// each record to a folder as it comes, and resumes where an earlier run stopped.
// [Load] reads such folders back, and merges the shards of a run.
//
// A program that calls Solve or Run must first call [ServeIfWorker]. Package cli
// does all of this for a command-line program.
package bench
