package serve

import (
	"errors"
	"math"
	"strings"

	"github.com/dustin/go-humanize"
)

// Size is a flag's count of bytes, written with a unit.
type Size int

// Set reads a size such as 512MiB or 1.5GB.
func (s *Size) Set(text string) error {
	bytes, err := humanize.ParseBytes(text)
	if err != nil || bytes > math.MaxInt/4 {
		return errors.New("give a size such as 512MiB or 2GiB")
	}
	*s = Size(bytes)
	return nil
}

func (s *Size) String() string {
	return strings.NewReplacer(".0 ", "", " ", "").Replace(humanize.IBytes(uint64(*s)))
}

// Type is for pflag.
func (*Size) Type() string { return "size" }
