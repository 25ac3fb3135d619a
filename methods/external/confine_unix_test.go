//go:build unix

package external

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/ipmbench/ipmbench/lp"
	"github.com/ipmbench/ipmbench/methods"
)

// lingerer returns a program that starts a sleeping child and then runs the
// script. started is closed once the child exists, and gone once neither does:
// they hold a named pipe open, which shows this even if nobody reaps them.
func lingerer(t *testing.T, script string) (_ Program, started, gone <-chan struct{}) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "pipe")
	if err := exec.Command("mkfifo", path).Run(); err != nil {
		t.Skipf("needs mkfifo: %v", err)
	}
	opened, closed := make(chan struct{}), make(chan struct{})
	go func() {
		pipe, err := os.Open(path)
		if err != nil {
			return
		}
		defer pipe.Close()
		_, _ = pipe.Read(make([]byte, 1))
		close(opened)
		_, _ = io.Copy(io.Discard, pipe)
		close(closed)
	}()
	return Program{Label: "sh", Command: []string{"/bin/sh", "-c", `exec 3>"$0"; sleep 100 & echo >&3; ` + script, path}}, opened, closed
}

func await(t *testing.T, event <-chan struct{}, what string) {
	t.Helper()
	select {
	case <-event:
	case <-time.After(time.Minute):
		t.Fatalf("the program has not %s", what)
	}
}

func TestEndedContextKillsChildren(t *testing.T) {
	program, started, gone := lingerer(t, "wait")
	ctx, cancel := context.WithCancel(t.Context())
	go func() { <-started; cancel() }()
	if result := mustSolve(ctx, t, program, twoColumns(), methods.Options{}); result.Status != lp.TimeLimit {
		t.Errorf("%s: %s", result.Status, result.Detail)
	}
	await(t, gone, "gone")
}

func TestChildrenDoNotOutliveTheProgram(t *testing.T) {
	program, _, gone := lingerer(t, `echo status stalled >"$2"`)
	if result := mustSolve(t.Context(), t, program, twoColumns(), methods.Options{}); result.Status != lp.Stalled {
		t.Errorf("%s: %s", result.Status, result.Detail)
	}
	await(t, gone, "gone")
}

func TestNothingOutlivesAKilledCaller(t *testing.T) {
	program, started, gone := lingerer(t, "wait")
	args, temp := actor("relay", append(program.Command, "-", "-")...).Command, t.TempDir()
	caller := exec.CommandContext(t.Context(), args[0], args[1:]...)
	caller.Env = append(os.Environ(), "TMPDIR="+temp)
	if err := caller.Start(); err != nil {
		t.Fatal(err)
	}
	await(t, started, "started")
	if err := caller.Process.Signal(syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
	_ = caller.Wait()
	await(t, gone, "gone")
	if left, _ := os.ReadDir(temp); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestAPipeIsNoSolutionFile(t *testing.T) {
	program := Program{Label: "sh", Command: []string{"/bin/sh", "-c", `mkfifo "$1"`}}
	if result := mustSolve(t.Context(), t, program, twoColumns(), methods.Options{}); result.Status != lp.Error {
		t.Errorf("%s: %s", result.Status, result.Detail)
	}
}
