package smt

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives the solver its own process group, so that kill also reaches
// what a wrapper script started, and has it die if this process is killed.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

func kill(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL) // It fails only if the group is gone.
}
