package numbering

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

// The largest size leaves a slot so few bits of the hash that different names share them.
func TestATableEqualsAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{1, 2, 7, 8, 1000, 1 << 17} {
		for _, table := range []Table{{}, WithRoom(0), WithRoom(size)} {
			numbers := map[string]int32{}
			if got := table.FindAll(nil, []string{"", "a"}); !slices.Equal(got, []int32{-1, -1}) {
				t.Fatalf("an empty table has %v", got)
			}
			var asked []string
			for range 2 * size {
				name := strconv.Itoa(random.IntN(2 * size))[1:]
				want, known := numbers[name]
				if got, found := table.Find(name); got != want || found != known {
					t.Fatalf("Find(%q) is %d, %v; want %d, %v", name, got, found, want, known)
				}
				for _, last := range []int32{want - 1, int32(random.IntN(len(numbers) + 1))} {
					if got, found := table.FindAfter(last, name); got != want || found != known {
						t.Fatalf("FindAfter(%d, %q) is %d, %v; want %d, %v", last, name, got, found, want, known)
					}
				}
				if !known {
					want = int32(len(numbers))
					numbers[name] = want
				}
				if got, added := table.Add(name); got != want || added == known {
					t.Fatalf("Add(%q) is %d, %v; want %d, %v", name, got, added, want, !known)
				}
				asked = append(asked, name, name+"?"[:random.IntN(2)])
			}
			for i, got := range table.FindAll(nil, asked) {
				if want, known := numbers[asked[i]]; got != want && known || got != -1 && !known {
					t.Fatalf("FindAll gives %d for %q; want %d, %v", got, asked[i], want, known)
				}
			}
		}
	}
}
