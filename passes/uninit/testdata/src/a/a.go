package a

import "unsafe"

type size struct{ width, height int }

func field() int {
	var s size
	s.width = 3
	return s.width * s.height // want `^s.height is always 0 here: line 8 declares s without a value, and it is multiplied before anything sets it$`
}

func nilUses(n int) {
	var hook func()
	var p *size
	var length int
	if n == 1 {
		hook() // want `hook is always nil here: .* it is called`
	}
	if n == 2 {
		p.width = 1 // want `p is always nil here: .* it is dereferenced`
	}
	_ = make([]int, length) // want `it is a size`
}

func tooLate(hours int) int {
	var labour int
	tax := labour / 5 // want `it is set only later, at line 29`
	labour = hours * 2
	return labour + tax
}

func forgotten(s []int) (total int) {
	sum := 0
	for _, x := range s {
		sum += x
	}
	return // want `^the result total is always 0 here: nothing sets it, though line 36 computes sum$`
}

func redeclaredEachPass(rows [][]int) {
	for _, row := range rows {
		var scale int
		_ = len(row) * scale // want `scale is always 0 here`
		scale = 2
		_ = scale
	}
}

func setOnEveryPath(x int) int {
	var y int
	if x == 0 {
		y = 5
	}
	if x != 0 {
		y = 2
	}
	return 10 / y
}

func earlyReturn(load func() (int, error)) (n int, err error) {
	if n, err := load(); err != nil {
		return n, err
	}
	if _, err = load(); err != nil {
		return n, err
	}
	n = 4
	return n, nil
}

func handledError(step func() error) (err error) {
	if err := step(); err != nil {
		return err
	}
	return
}

func cursor(s []int) int {
	var i int
	first := s[i*2]
	i++
	return first + s[i*2]
}

func setElsewhere(scan func(*int), run func(func())) int {
	var a, b int
	scan(&a)
	run(func() { b = 2 })
	return a * b
}

func readsNilMap() int {
	var counts map[string]int
	return counts["x"]
}

func stopsTheProgram() {
	var p *int32
	*p = 0
}

func scratchValues(next func() (int, int)) (base int) {
	for {
		var position, step int
		if position, step = next(); position == step {
			break
		}
	}
	return
}

func reusesBuffer(next func([]byte) []byte, use func([]byte)) {
	var buffer []byte
	for range 3 {
		buffer := next(buffer[:0])
		use(buffer)
	}
}

func onlyItsSize[T any]() uintptr {
	var p *T
	return unsafe.Sizeof(*p)
}

func commaOK(v any) (n int, ok bool) {
	if p, ok := v.(*int); ok && p != nil {
		return *p, true
	}
	return
}

func errorIgnoredOnPurpose(find func() (string, error)) (owner string, err error) {
	if name, err := find(); err == nil {
		owner = name
	}
	return
}
