package vetdriver

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/rangevet/rangevet/internal/host/vettool"
)

// vetOutput is what go vet -json prints for a unit. By package and then by
// analyzer, it holds either a list of diagnostics or an error.
type vetOutput map[string]map[string]json.RawMessage

// vet runs go vet on each batch of packages and files the receipts. It returns
// nil if all went well, and otherwise the packages that go vet blamed, if any.
func (r *run) vet(ctx context.Context, toolFlags []string, batches [][]string) (failed map[string]bool, err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	flags := append([]string{"-vettool=" + self, "-json"}, toolFlags...)
	blamed := make(map[string]bool)
	ok := true
	for _, packages := range batches {
		outcome, err := streamGo(ctx, r, "vet", flags, packages, func(output vetOutput) error {
			return r.file(output, blamed)
		})
		if err != nil {
			return nil, err
		}
		if !outcome.failed {
			continue
		}
		ok = false
		for _, message := range messages(outcome.stderr) {
			r.addProblem(message)
		}
		for line := range strings.Lines(outcome.stderr) {
			if id, isHeading := strings.CutPrefix(strings.TrimSpace(line), "# "); isHeading {
				blamed[plainPath(id)] = true
			}
		}
	}
	if ok && len(blamed) == 0 {
		return nil, nil
	}
	return blamed, nil
}

// file records the receipts in output, and blames packages on which an analyzer
// returned an error.
func (r *run) file(output vetOutput, blamed map[string]bool) error {
	for id, results := range output {
		for analyzer, result := range results {
			var failure struct{ Error string }
			if result[0] == '{' && json.Unmarshal(result, &failure) == nil {
				blamed[plainPath(id)] = true
				if !strings.HasPrefix(failure.Error, "failed prerequisites") {
					r.addProblem(fmt.Sprintf("%s: %s: %s", id, analyzer, failure.Error))
				}
			} else if analyzer == vettool.ReceiptAnalyzer {
				if err := r.fileReceipts(result); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (r *run) fileReceipts(result json.RawMessage) error {
	var diagnostics []struct{ Message string }
	if err := json.Unmarshal(result, &diagnostics); err != nil {
		return err
	}
	for _, d := range diagnostics {
		var receipt vettool.Receipt
		if err := json.Unmarshal([]byte(d.Message), &receipt); err != nil {
			return err
		}
		t := r.wanted[receipt.Unit]
		if t == nil {
			continue
		}
		// With -trimpath, the cache also serves other checkouts of the package.
		if receipt.Dir != t.Dir {
			receipt.RenameFiles(func(name string) string {
				if rest, ok := strings.CutPrefix(name, receipt.Dir+string(filepath.Separator)); ok {
					return filepath.Join(t.Dir, rest)
				}
				return name
			})
		}
		receipt.Add(r.receipts[receipt.Unit])
		r.receipts[receipt.Unit] = receipt.Outcome
		if r.Progress != nil {
			r.Progress(len(r.receipts), len(r.wanted))
		}
	}
	return nil
}
