//go:build !unix

package external

import (
	"os/exec"
	"strconv"
)

// confine makes the end of cmd's context kill its children too, where Windows's
// taskkill is there to do it.
func confine(cmd *exec.Cmd, _ string) (release func()) {
	cmd.Cancel = func() error {
		if exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run() == nil {
			return nil
		}
		return cmd.Process.Kill()
	}
	return func() {}
}
