package pmap

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rangevet/rangevet/internal/dev/lawtest"
)

func TestMain(m *testing.M) {
	lawtest.Seed("500")
	m.Run()
}

// edit applies random changes to a map, a set of its keys and a built-in map that models both.
func edit(t *rapid.T, m Map[int32, int], s Set[int32], model map[int32]int) (Map[int32, int], Set[int32], map[int32]int) {
	model = maps.Clone(model)
	for i, key := range rapid.SliceOf(rapid.Int32Range(0, 300)).Draw(t, "keys") {
		if rapid.Bool().Draw(t, "delete") {
			m, s = m.Delete(key), s.Without(key)
			delete(model, key)
		} else {
			m, s, model[key] = m.Set(key, i), s.With(key), i
		}
	}
	return m, s, model
}

func TestAgainstBuiltinMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, aSet, aModel := edit(t, Map[int32, int]{}, Set[int32]{}, map[int32]int{})
		b, bSet, bModel := edit(t, a, aSet, aModel)
		var keys, onlyInA []int32
		for key, value := range a.All() {
			if keys = append(keys, key); *value != aModel[key] || a.Get(key) != value || !aSet.Has(key) {
				t.Fatalf("wrong entry at %d", key)
			}
			if _, ok := bModel[key]; !ok {
				onlyInA = append(onlyInA, key)
			}
		}
		if want := slices.Sorted(maps.Keys(aModel)); !slices.Equal(keys, want) {
			t.Fatalf("keys %v, want %v", keys, want)
		}
		if got := aSet.Union(bSet).AppendMinus(nil, bSet); !slices.Equal(got, onlyInA) || aSet.SubsetOf(bSet) != (onlyInA == nil) {
			t.Fatalf("difference %v, want %v", got, onlyInA)
		}
		Diff(a, b, func(key int32, _, inB *int) bool {
			if delete(aModel, key); inB != nil {
				aModel[key] = *inB
			}
			return true
		})
		if !maps.Equal(aModel, bModel) {
			t.Fatalf("the differences lead to %v, want %v", aModel, bModel)
		}
	})
}

func TestDiffSkipsWhatIsShared(t *testing.T) {
	var m Map[int32, int]
	for key := range int32(1000) {
		m = m.Set(key, 0)
	}
	visits := 0
	Diff(m, m.Set(7, 1).Delete(900), func(int32, *int, *int) bool {
		visits++
		return true
	})
	if visits != 2 {
		t.Errorf("%d visits, want 2", visits)
	}
}
