package suggest_test

import (
	"testing"

	"github.com/minsum/minsum/internal/suggest"
)

func TestNearest(t *testing.T) {
	names := []string{"Roof", "Wells", "Walls", "Halls"}
	for word, want := range map[string]string{
		"Wals": ` Did you mean "Walls"?`, "ROOF": ` Did you mean "Roof"?`, "Balls": ` Did you mean "Walls"?`, "Kitchen": "",
	} {
		if got := suggest.Nearest(word, names); got != want {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}
