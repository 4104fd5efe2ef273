package render

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// Progress keeps a status line on a terminal up to date.
type Progress struct {
	stop    chan struct{}
	stopped sync.WaitGroup
	// verb and noun say what is counted.
	verb, noun string

	mu          sync.Mutex
	done, total int
}

// StartProgress starts a status line on w. Nothing shows in the first second,
// so that a short run stays silent. It reads as in "analysed 3 of 9 packages".
func StartProgress(w io.Writer, verb, noun string) *Progress {
	p := &Progress{stop: make(chan struct{}), verb: verb, noun: noun}
	p.stopped.Go(func() {
		start := time.Now()
		ticker := time.NewTicker(time.Second)
		defer ticker.Stop()
		// Spaces erase the line, since not every terminal knows an escape for it.
		for width := 0; ; {
			select {
			case now := <-ticker.C:
				line := p.line(now.Sub(start))
				width = max(width, len(line))
				fmt.Fprintf(w, "\r%-*s", width, line)
			case <-p.stop:
				if width > 0 {
					fmt.Fprintf(w, "\r%*s\r", width, "")
				}
				return
			}
		}
	})
	return p
}

func (p *Progress) line(elapsed time.Duration) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	elapsed = elapsed.Round(time.Second)
	if p.done == 0 {
		return fmt.Sprintf("rangevet: preparing dependencies (%v)", elapsed)
	}
	return fmt.Sprintf("rangevet: %s %d of %d %s (%v)", p.verb, p.done, p.total, p.noun, elapsed)
}

// Set records how far the work has come.
func (p *Progress) Set(done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done, p.total = done, total
}

// Stop erases the status line.
func (p *Progress) Stop() {
	close(p.stop)
	p.stopped.Wait()
}
