package fixpoint

import "slices"

// A Graph is a directed graph with numbered nodes and arcs.
type Graph struct {
	Nodes int
	Arcs  []Arc
}

// An Arc joins two nodes.
type Arc struct{ From, To int }

// Reverse returns g with each arc turned round, for a backward analysis.
func (g Graph) Reverse() Graph {
	arcs := make([]Arc, len(g.Arcs))
	for i, a := range g.Arcs {
		arcs[i] = Arc{a.To, a.From}
	}
	return Graph{g.Nodes, arcs}
}

// adjacency lists the arcs at each node, in one block of memory.
type adjacency struct{ start, arcs []int32 }

func (g Graph) adjacency(end func(Arc) int) adjacency {
	adj := adjacency{make([]int32, g.Nodes+2), make([]int32, len(g.Arcs))}
	for _, a := range g.Arcs {
		adj.start[end(a)+2]++
	}
	for n := range g.Nodes {
		adj.start[n+2] += adj.start[n+1]
	}
	for i, a := range g.Arcs {
		adj.arcs[adj.start[end(a)+1]] = int32(i)
		adj.start[end(a)+1]++
	}
	return adj
}

func (adj adjacency) at(node int) []int32 { return adj.arcs[adj.start[node]:adj.start[node+1]] }

// An Order is a weak topological order of the nodes that its roots reach: each
// arc goes forward, except that it may go back to the head of a loop around it.
type Order struct {
	Graph Graph
	// Nodes lists the nodes. A loop is a run of them that starts with its head.
	Nodes []int

	in, out adjacency
	index   []int32 // of each node in Nodes, or -1
	end     []int32 // of the loop that each node heads, or 0
	head    []int32 // of the innermost loop around each node other than its own, or -1
}

// Index returns the position of node in Nodes, or -1 if no root reaches it.
func (o *Order) Index(node int) int { return int(o.index[node]) }

// Loop returns the nodes of the loop that head heads, or nothing.
func (o *Order) Loop(head int) []int {
	if o.end[head] == 0 {
		return nil
	}
	return o.Nodes[o.index[head]:o.end[head]]
}

// IsHead reports whether node heads a loop.
func (o *Order) IsHead(node int) bool { return o.end[node] != 0 }

// InLoop reports whether node lies in the loop that head heads.
func (o *Order) InLoop(node, head int) bool {
	return o.index[head] <= o.index[node] && o.index[node] < o.end[head]
}

// Enclosing returns the head of the innermost loop that holds node and has another head, or -1.
func (o *Order) Enclosing(node int) int { return int(o.head[node]) }

// Innermost returns the head of the innermost loop that holds node, or -1.
func (o *Order) Innermost(node int) int {
	if o.IsHead(node) {
		return node
	}
	return o.Enclosing(node)
}

// Components returns the strongly connected components of g in topological order.
func Components(g Graph) (components [][]int) {
	o, _ := outline(g, g.AllNodes())
	for nodes := o.Nodes; len(nodes) > 0; {
		size := max(1, o.end[nodes[0]])
		components, nodes = append(components, nodes[:size]), nodes[size:]
	}
	return components
}

// AllNodes lists the nodes of g.
func (g Graph) AllNodes() []int {
	nodes := make([]int, g.Nodes)
	for i := range nodes {
		nodes[i] = i
	}
	return nodes
}

// NewOrder orders g by splitting it into strongly connected components, and each of
// those again without its head. It uses no recursion, so any depth is safe.
func NewOrder(g Graph, roots ...int) *Order {
	o, s := outline(g, roots)
	for i := 0; i < len(o.Nodes); i++ {
		head := o.Nodes[i]
		o.index[head] = int32(i)
		if o.end[head] == 0 {
			continue
		}
		o.end[head] += int32(i)
		body := o.Nodes[i+1 : o.end[head]]
		for _, n := range body {
			s.number[n], o.head[n] = 0, int32(head)
		}
		var next []int
		for _, arc := range o.out.at(head) {
			next = append(next, g.Arcs[arc].To)
		}
		all := o.Nodes
		o.Nodes = body[:0]
		s.split(next)
		o.Nodes = all
	}
	return o
}

// outline starts an order with the outermost components. For now, end holds the size of each loop.
func outline(g Graph, roots []int) (*Order, *splitter) {
	tables := make([]int32, 3*g.Nodes)
	o := &Order{
		Graph: g,
		Nodes: make([]int, 0, g.Nodes),
		in:    g.adjacency(func(a Arc) int { return a.To }),
		out:   g.adjacency(func(a Arc) int { return a.From }),
		index: tables[:g.Nodes], end: tables[g.Nodes : 2*g.Nodes], head: tables[2*g.Nodes:],
	}
	for n := range g.Nodes {
		o.index[n], o.head[n] = -1, -1
	}
	s := &splitter{o: o, number: make([]int32, g.Nodes), low: make([]int32, g.Nodes)}
	s.split(roots)
	return o, s
}

// A splitter finds strongly connected components among the nodes numbered 0, by Tarjan's method.
type splitter struct {
	o           *Order
	number, low []int32
	stack       []int
	frames      []frame
}

type frame struct{ node, arcsLeft int }

const placed = 1<<31 - 1

// split appends the components to o.Nodes in topological order, each with its head first.
func (s *splitter) split(roots []int) {
	var count int32
	enter := func(n int) {
		count++
		s.number[n], s.low[n] = count, count
		s.stack = append(s.stack, n)
		s.frames = append(s.frames, frame{n, len(s.o.out.at(n))})
	}
	for _, root := range slices.Backward(roots) {
		if s.number[root] == 0 {
			enter(root)
		}
		for len(s.frames) > 0 {
			top := &s.frames[len(s.frames)-1]
			n := top.node
			if top.arcsLeft > 0 {
				top.arcsLeft--
				if next := s.o.Graph.Arcs[s.o.out.at(n)[top.arcsLeft]].To; s.number[next] == 0 {
					enter(next)
				} else {
					s.low[n] = min(s.low[n], s.number[next])
				}
				continue
			}
			if s.frames = s.frames[:len(s.frames)-1]; len(s.frames) > 0 {
				parent := s.frames[len(s.frames)-1].node
				s.low[parent] = min(s.low[parent], s.low[n])
			}
			if s.low[n] == s.number[n] {
				s.place(n)
			}
		}
	}
	slices.Reverse(s.o.Nodes)
}

func (s *splitter) place(head int) {
	var size int32
	for n := -1; n != head; size++ {
		n, s.stack = s.stack[len(s.stack)-1], s.stack[:len(s.stack)-1]
		s.number[n] = placed
		s.o.Nodes = append(s.o.Nodes, n)
	}
	if size > 1 || slices.ContainsFunc(s.o.out.at(head), func(arc int32) bool { return s.o.Graph.Arcs[arc].To == head }) {
		s.o.end[head] = size
	}
}
