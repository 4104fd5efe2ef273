package plant_test

import (
	"testing"

	"github.com/rangevet/rangevet/internal/dev/soundness/plant"
)

// A change to the engine may need the same change to a fault.
func TestFaultsApply(t *testing.T) {
	for _, fault := range plant.Faults {
		if _, _, err := fault.Apply("../../../.."); err != nil {
			t.Error(err)
		}
	}
}
