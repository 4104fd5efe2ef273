package main

import (
	"encoding/hex"
	"encoding/json"
	"log"
	"os"
	"path/filepath"

	"github.com/rangevet/rangevet/internal/finding/atomicfile"
)

type cacheRequest struct {
	ID                 int64
	Command            string
	ActionID, OutputID []byte
	BodySize           int64
}

type cacheResponse struct {
	ID            int64
	KnownCommands []string `json:",omitempty"`
	Miss          bool
	OutputID      []byte
	Size          int64
	DiskPath      string
}

// cacheProgMain is a GOCACHEPROG whose store, the directory that it is given,
// stands for a cache shared between machines.
func cacheProgMain() {
	store := os.Args[1]
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	must(out.Encode(cacheResponse{KnownCommands: []string{"get", "put"}}))
	for in.More() {
		var req cacheRequest
		must(in.Decode(&req))
		index := filepath.Join(store, hex.EncodeToString(req.ActionID))
		var res cacheResponse
		if req.Command == "put" {
			var body []byte
			if req.BodySize > 0 {
				must(in.Decode(&body))
			}
			res = cacheResponse{OutputID: req.OutputID, Size: req.BodySize, DiskPath: index + ".body"}
			entry, err := json.Marshal(res)
			must(err)
			must(atomicfile.Write(res.DiskPath, body))
			must(atomicfile.Write(index, entry))
		} else if entry, err := os.ReadFile(index); err == nil {
			must(json.Unmarshal(entry, &res))
		} else {
			res.Miss = true
		}
		res.ID = req.ID
		must(out.Encode(res))
	}
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
