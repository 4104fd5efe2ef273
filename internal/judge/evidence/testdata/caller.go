package p

import (
	"errors"
	"strings"
)

var errBad = errors.New("bad")

func flags(frame []byte, extended bool) byte {
	if extended {
		return frame[5] // is:short-input
	}
	return 0
}

func header(frame []byte, extended bool) byte { return flags(frame[2:], extended) }

func Parse(frame []byte) (byte, error) {
	if len(frame) < 4 {
		return 0, errBad
	}
	return header(frame, frame[0] == 1), nil
}

// Each caller rules the run out in its own way, so no bound holds for both.
func checksum(frame []byte, extended bool) byte {
	if extended {
		return frame[7] // is:runless
	}
	return 0
}

func Short(frame []byte) (byte, error) { return checksum(frame, false), nil }

func Long(frame []byte) (byte, error) {
	if len(frame) < 8 {
		return 0, errBad
	}
	return checksum(frame, true), nil
}

func value(setting string) string { return strings.Split(setting, "=")[1] } // is:possible

func Checked(setting string, isValid func(string) bool) string {
	if !isValid(setting) {
		return ""
	}
	return value(setting)
}

// Of two callers, the second passes what a caller chooses.
func unit(amount string) string { return strings.Split(amount, " ")[1] } // is:common-edge

type Scale struct{ last string }

func (s *Scale) Unit() string      { return unit(s.last) }
func (s *Scale) Set(amount string) { s.last = unit(amount) }

func tail(frame []byte) byte { return frame[3] } // is:possible

func Sheltered(frame []byte) (b byte, err error) {
	defer func() {
		if recover() != nil {
			err = errBad
		}
	}()
	return tail(frame), nil
}

func fifth(frame []byte) { _ = frame[4] } // is:short-input

// No recover reaches into another goroutine.
func Spawned(frame []byte) error {
	defer func() { _ = recover() }()
	go fifth(frame)
	return nil
}

// It recovers only from what the package raises itself.
func Selective(frame []byte) (b byte, err error) {
	defer func() {
		if r := recover(); r != nil && r != errBad {
			panic(r)
		}
	}()
	return frame[0], nil // is:short-input
}

// Kind panics if the frame is empty.
func Kind(frame []byte) (byte, error) { return frame[0], nil } // is:possible

// Size does not panic.
func Size(frame []byte) (byte, error) { return frame[1], nil } // is:short-input

// Others can call it too, so it is for each caller to pass enough.
func Opcode(frame []byte) byte { return frame[2] } // is:possible

func Careful(frame []byte) (byte, error) {
	if len(frame) < 3 {
		return 0, errBad
	}
	return Opcode(frame), nil
}

func Careless(frame []byte) (byte, error) { return Opcode(frame), nil } // is:short-input

func Later(frame []byte, isValid func([]byte) bool, queue func(func() byte)) error {
	if !isValid(frame) {
		return errBad
	}
	queue(func() byte { return frame[0] }) // is:possible
	return nil
}
