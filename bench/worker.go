package bench

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"sync"
	"time"

	"github.com/ipmbench/ipmbench/internal/process"
	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
)

const (
	// A first solve shorter than warmUpBelow is only a warm-up: page faults and
	// cold caches would be a visible share of it.
	warmUpBelow = 100 * time.Millisecond
	// Very short solves are warmed up until warmUpFor has passed, but at most
	// maxWarmUps times.
	warmUpFor  = 5 * time.Millisecond
	maxWarmUps = 3
	// orphanDelay lets a method stop the programs that it started.
	orphanDelay = 50 * time.Millisecond
)

// IsWorker reports whether [Solve] or [Run] started this process.
func IsWorker() bool { return process.IsChild() }

// ServeIfWorker returns at once unless this process is a worker. Then it does
// one solve, with the method of the name that it is sent, and ends the process.
//
// A worker is the running program started again with the same arguments, so
// call this early in main, or in TestMain.
func ServeIfWorker(available ...methods.Method) {
	if !IsWorker() {
		return
	}
	parent, err := process.Attach()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	req, p, err := receiveRequest(parent.In)
	if err != nil {
		parent.Exit()
	}
	ctx, orphaned := context.WithCancel(context.Background())
	w := &worker{request: req, problem: p, encoder: gob.NewEncoder(parent.Out)}
	go w.serve(ctx, available)
	_, _ = io.Copy(io.Discard, parent.In) // Any end of the pipe is the parent's.
	orphaned()
	time.Sleep(orphanDelay)
	parent.Exit()
}

type worker struct {
	request
	problem *lp.Problem

	mu      sync.Mutex
	encoder *gob.Encoder
}

func (w *worker) send(m message) {
	w.mu.Lock()
	defer w.mu.Unlock()
	_ = w.encoder.Encode(m) // If the parent is gone, ServeIfWorker ends the process.
}

func (w *worker) serve(ctx context.Context, available []methods.Method) {
	// If the method calls runtime.Goexit, this is the answer.
	a := answer{Error: "the method ended its goroutine without returning"}
	returned := false
	defer func() {
		if cause := recover(); cause != nil {
			a = answer{Error: fmt.Sprintf("panic: %v\n%s", cause, panicSite()), PeakMemory: process.PeakMemory()}
		}
		if !returned {
			a.Time = -1
		}
		w.send(message{Answer: &a})
	}()
	at := slices.IndexFunc(available, func(m methods.Method) bool { return m.Name() == w.Method })
	if at < 0 {
		a.Error = fmt.Sprintf("the method %q was not passed to bench.ServeIfWorker", w.Method)
		return
	}
	w.limitMemory()
	if w.Profile {
		defer w.startProfile()()
	}
	runtime.GC()
	w.send(message{Started: true})
	a = w.measure(ctx, available[at])
	returned = true
}

// panicSite returns the few calls that led to the panic being recovered.
func panicSite() string {
	const skipped, shown = 3, 6 // Callers, panicSite and the deferred function
	callers := make([]uintptr, shown)
	frames := runtime.CallersFrames(callers[:runtime.Callers(skipped+1, callers)])
	var b bytes.Buffer
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		fmt.Fprintf(&b, "%s (%s:%d)\n", frame.Function, frame.File, frame.Line)
	}
	return b.String()
}

// measure traces the first solve, and if that is short, times a later one.
func (w *worker) measure(ctx context.Context, m methods.Method) answer {
	var history thinned
	var trace func(methods.Iteration)
	switch {
	case w.StreamTrace:
		trace = func(it methods.Iteration) { w.send(message{Iteration: &it}) }
	case w.KeepTrace:
		trace = history.add
	}
	began := time.Now()
	a := w.solve(ctx, m, trace)
	again := time.Since(began) < warmUpBelow && !w.Profile
	peak := process.PeakMemory()
	for warmUps := 1; again && a.Error == "" && a.Result.Status != lp.TimeLimit && a.Time <= w.Options.Timeout; warmUps++ {
		if a.ChangedProblem = digest(w.problem) != w.Digest; a.ChangedProblem {
			break
		}
		again = warmUps < maxWarmUps && time.Since(began) < warmUpFor
		a = answer{}
		runtime.GC()
		a = w.solve(ctx, m, nil)
	}
	a.PeakMemory, a.Trace = peak, history.points()
	return a
}

// solve times one call of the method, less the time that trace takes.
func (w *worker) solve(ctx context.Context, m methods.Method, trace func(methods.Iteration)) answer {
	opts := w.Options.forMethod()
	var tracing time.Duration
	if trace != nil {
		opts.Trace = func(it methods.Iteration) {
			began := time.Now()
			it.Elapsed -= tracing
			trace(it)
			tracing += time.Since(began)
		}
	}
	ctx, cancel := context.WithTimeout(ctx, w.Options.Timeout)
	defer cancel()
	began := time.Now()
	result, err := m.Solve(ctx, w.problem, opts)
	a := answer{Result: result, Time: time.Since(began) - tracing}
	if result.Untimed > 0 && result.Untimed < a.Time {
		a.Time -= result.Untimed
	}
	if err != nil {
		a.Result, a.Error = methods.Result{}, "the method failed: "+err.Error()
	}
	return a
}

// limitMemory has garbage collected before it counts against the limit.
func (w *worker) limitMemory() {
	limit := w.Options.MemoryLimit
	if limit == 0 {
		return
	}
	debug.SetMemoryLimit(max(limit/10*9-process.PeakMemory(), limit/2))
	if !process.SeenFromOutside {
		go func() {
			for process.PeakMemory() <= limit {
				time.Sleep(memoryPoll)
			}
			w.send(message{OverMemory: process.PeakMemory()})
		}()
	}
}

// startProfile returns the function that stops and sends the profile. For the
// sake of a method that has to be killed, the time limit also calls it.
func (w *worker) startProfile() (stop func()) {
	var profile bytes.Buffer
	if pprof.StartCPUProfile(&profile) != nil {
		return func() {}
	}
	stop = sync.OnceFunc(func() {
		pprof.StopCPUProfile()
		w.send(message{Profile: profile.Bytes()})
	})
	time.AfterFunc(w.Options.Timeout, stop)
	return stop
}

// maxTracePoints bounds a stored trace.
const maxTracePoints = 128

// thinned keeps evenly spaced points of a history of any length, and the last.
type thinned struct {
	kept  []Point
	last  Point
	seen  int
	shift uint // one point in 2^shift is kept
}

func (t *thinned) add(it methods.Iteration) {
	worst, known := 0.0, false
	for _, v := range [...]float64{it.PrimalResidual, it.DualResidual, it.Gap} {
		if finite(v) != nil {
			worst, known = max(worst, v), true
		}
	}
	if !known {
		return
	}
	t.last = Point{Iteration: it.Number, Error: worst}
	if t.seen%(1<<t.shift) == 0 {
		t.kept = append(t.kept, t.last)
	}
	t.seen++
	if len(t.kept) == maxTracePoints {
		for i := range maxTracePoints / 2 {
			t.kept[i] = t.kept[2*i]
		}
		t.kept = t.kept[:maxTracePoints/2]
		t.shift++
	}
}

func (t *thinned) points() []Point {
	if t.seen > 0 && t.kept[len(t.kept)-1] != t.last {
		return append(t.kept, t.last)
	}
	return t.kept
}
