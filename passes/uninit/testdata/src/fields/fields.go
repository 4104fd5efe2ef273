package fields

import (
	"errors"
	"lib"
)

type Tally struct {
	counts map[string]int
	hook   func()
}

func NewTally() *Tally { return &Tally{} }

func (t *Tally) Add(word string) {
	t.counts[word]++ // want `^t.counts is always nil when an entry is stored in it: nothing in the package sets it$`
	t.counts[""]++
	if t.hook != nil {
		t.hook()
	}
}

func (t *Tally) Double() {
	for word, n := range t.counts {
		t.counts[word] = 2 * n
	}
}

type Lazy struct {
	counts map[string]int
	hook   func()
}

func (l *Lazy) prepare() {
	if l.counts == nil {
		l.counts = map[string]int{}
	}
}

func (l *Lazy) Add(word string) {
	l.prepare()
	l.counts[word]++
}

func UseLazy() { new(Lazy).Add("x") }

var registry map[string]func()

func Register(name string, f func()) {
	registry[name] = f // want `^registry is always nil`
}

var elsewhere map[string]int

func SetInOtherBuild() { elsewhere["x"] = 1 }

type Pool struct {
	jobs chan int
	done chan struct{}
}

func NewPool() *Pool { return &Pool{make(chan int), make(chan struct{})} }

func NewSizedPool(n int) (*Pool, error) {
	if n < 0 {
		return nil, errors.ErrUnsupported
	}
	return &Pool{jobs: make(chan int, n)}, nil
}

func (p *Pool) Close() {
	close(p.jobs)
	close(p.done) // want `^p.done can still be nil when it is closed: line 68 makes the struct without it$`
}

type Link struct {
	remote bool
	dial   func()
}

func Local() *Link             { return &Link{} }
func Remote(dial func()) *Link { return &Link{remote: true, dial: dial} }

func (l *Link) Open() {
	if l.remote {
		l.dial()
	}
}

type Server struct{ quit chan int }

func NewServer() *Server { return &Server{} }
func (s *Server) Start() { s.quit = make(chan int) }
func (s *Server) Stop()  { close(s.quit) }

func Serve() {
	s := NewServer()
	s.Start()
	s.Stop()
}

type cache struct{ entries map[int]int }

func (c *cache) reset()    { *c = cache{entries: map[int]int{}} }
func (c *cache) put(k int) { c.entries[k] = 1 }

func (c *cache) mark() {
	c.entries[0] = 1 // want `line 119 makes the struct without it`
}

func Prepared() {
	var c cache
	defer c.put(2)
	c.reset()
	c.put(1)
}

func Unprepared() {
	var c cache
	c.mark()
}

func Request() {
	r := &lib.Request{}
	r.Header["Accept"] = nil // want `r.Header can still be nil`
}

func FilledByOthers(fill func(*lib.Request)) {
	r := &lib.Request{}
	fill(r)
	r.Header["Accept"] = nil
}

type plain struct{ byID map[int]int }

type twin struct{ byID map[int]int }

func (p *plain) Put() { p.byID[0] = 1 }

func Converted() (*plain, *plain) { return (*plain)(&twin{byID: map[int]int{}}), new(plain) }

func blank() (ledger map[string]int, err error) { return }

func none() map[string]int { return nil }

func FromHelper() {
	ledger, _ := blank()
	ledger["a"] = 1 // want `^ledger is always nil when an entry is stored in it: blank returns it at line 142 without making it$`
}

func FromHelperThenMade() {
	ledger, _ := blank()
	if ledger == nil {
		ledger = map[string]int{}
	}
	ledger["a"] = 1
}

func OnPurpose() { none()["a"] = 1 }

type Card struct{ Stamps, Notes, Marks map[string]string }

func Frank(raw []byte) {
	card := Card{Notes: map[string]string{}}
	if lib.Unmarshal(raw, &card) != nil {
		return
	}
	card.Notes["a"] = "b"
	card.Stamps["a"] = "b" // want `^card.Stamps can still be nil when an entry is stored in it: the decoder at line 165 makes it only if the input has it$`
}

func (c *Card) Mark() {
	if _, ok := c.Marks["a"]; ok {
		c.Marks["a"] = "again"
	}
	c.Marks["b"] = "c" // want `only a decoder makes it`
}

type Unfinished struct{ run func() }

func (u *Unfinished) Run() { u.run() }

var client *lib.Client

func Connect(use func(*lib.Client)) {
	client := &lib.Client{}
	use(client)
}

func Fetch(url string) error {
	return client.Get(url) // want `^client is always nil when it is read: nothing sets it, as line 186 declares another client$`
}

type Shelf struct{ Stock map[string]int }

func EmptyLiteral() {
	shelf := Shelf{}
	shelf.Stock["a"] = 1 // want `shelf.Stock can still be nil`
}

type crew struct {
	started bool
	orders  chan int
}

func (c *crew) start() { c.orders, c.started = make(chan int), true }

func (c *crew) stop() {
	if c.started {
		close(c.orders)
	}
}

func Crews() {
	new(crew).stop()
	new(crew).start()
}
