package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// A usage is what one run of a command took, with the processes that it started.
type usage struct {
	cpu, wall time.Duration
	megabytes int64 // of the largest process
}

// cost runs rangevet, nilness and staticcheck side by side, with compiled packages cached:
// first with no analysis results cached, and then again.
func cost(b *bench, packages []string) error {
	for _, peer := range []string{"golang.org/x/tools/go/analysis/passes/nilness/cmd/nilness@v0.53.0", "honnef.co/go/tools/cmd/staticcheck@v0.8.2"} {
		install := exec.Command("go", "install", peer)
		install.Env = append(os.Environ(), "GOBIN="+b.dir)
		if _, err := output(install); err != nil {
			return err
		}
	}
	if _, err := output(exec.Command("go", append([]string{"list", "-export", "-test", "-deps", "-compiled"}, packages...)...)); err != nil {
		return err
	}
	tools := []struct {
		name, program string
		viaVet        bool
	}{
		{"nilness under go vet", "nilness", true}, {"staticcheck", "staticcheck", false},
		{"rangevet under go vet", "rangevet", true}, {"rangevet", "rangevet", false},
	}
	var cold, warm []usage
	for _, tool := range tools {
		program, err := freshCopy(filepath.Join(b.dir, tool.program))
		if err != nil {
			return err
		}
		args := append([]string{program}, packages...)
		if tool.viaVet {
			args = append([]string{"go", "vet", "-vettool=" + program}, packages...)
		}
		for _, results := range []*[]usage{&cold, &warm} {
			cmd := exec.Command(args[0], args[1:]...)
			cmd.Env = append(os.Environ(), "STATICCHECK_CACHE="+filepath.Join(b.dir, "cache"))
			start := time.Now()
			if _, err := output(cmd, 1); err != nil {
				return err
			}
			*results = append(*results, usage{cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), time.Since(start), peakMegabytes(cmd.ProcessState)})
		}
	}
	fmt.Println("| Tool | Cold CPU | To nilness | To staticcheck | Cold wall | Largest process | Warm CPU | Warm wall |")
	fmt.Println("|---|---|---|---|---|---|---|---|")
	for i, tool := range tools {
		cpu := cold[i].cpu.Seconds()
		fmt.Printf("| %s | %.1f s | %.2f | %.2f | %.1f s | %d MB | %.1f s | %.1f s |\n", tool.name, cpu, cpu/cold[0].cpu.Seconds(), cpu/cold[1].cpu.Seconds(),
			cold[i].wall.Seconds(), cold[i].megabytes, warm[i].cpu.Seconds(), warm[i].wall.Seconds())
	}
	return nil
}
