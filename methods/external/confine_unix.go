//go:build unix

package external

import (
	"os/exec"
	"syscall"
)

// guardScript waits for its input to close, which happens when this process
// dies, even by SIGKILL. It then clears up, and kills its process group.
const guardScript = `read line; rm -rf -- "$1"; kill -s KILL 0`

// confine makes cmd start in a new process group, all of which is killed when
// its context ends, when release is called, or when this process dies.
func confine(cmd *exec.Cmd, dir string) (release func()) {
	guard := exec.Command("/bin/sh", "-c", guardScript, "ipmbench-guard", dir)
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	leader := cmd // on a system without a shell
	if _, err := guard.StdinPipe(); err == nil && guard.Start() == nil {
		leader, cmd.SysProcAttr.Pgid = guard, guard.Process.Pid
	}
	killGroup := func() {
		if leader.Process != nil {
			_ = syscall.Kill(-leader.Process.Pid, syscall.SIGKILL)
		}
	}
	cmd.Cancel = func() error {
		killGroup()
		return cmd.Process.Kill() // in case it has left the group
	}
	return func() {
		killGroup()
		_ = guard.Wait()
	}
}
