//go:build unix

package cli

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestCtrlCKeepsTheRecordsOfStandardInput(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	cmd := exec.CommandContext(t.Context(), self, "run", "-", "--methods", "mehrotra,stuck")
	cmd.Env, cmd.Stdin = append(os.Environ(), mainVariable+"=1"), strings.NewReader(diet)
	stderr, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	log := bufio.NewReader(stderr)
	first, _ := log.ReadString('\n')
	contains(t, first, "[1/2] mehrotra on stdin: optimal, verified")
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(log)
	contains(t, string(rest), "the same command resumes")
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 || strings.Count(content(t, "report/results.jsonl"), "\n") != 1 {
		t.Errorf("ended with %v, leaving\n%s", err, content(t, "report/results.jsonl"))
	}
}
