package oohru_test

import (
	"fmt"
	"log"

	"rolewright/domain/oohru"
)

// An owner shares a document, and nobody else can.
func Example() {
	share := oohru.Command{
		Name:   "Share",
		Params: []oohru.Param{{Name: "from", Class: "Person"}, {Name: "to", Class: "Person"}},
		If:     []oohru.Test{{Target: "draft", Row: "from", Member: "text", Right: "own"}},
		Then:   []oohru.Operator{{Op: oohru.Enter, Target: "draft", Row: "to", Member: "text", Right: "read"}},
	}
	before, err := oohru.New(oohru.Definition{
		Rights:  []string{"own", "read"},
		Classes: []oohru.Class{{Name: "Person"}, {Name: "Document", Fields: []string{"text"}}},
		Objects: []oohru.Object{
			{Name: "author", Class: "Person"},
			{Name: "guest", Class: "Person"},
			{Name: "draft", Class: "Document", Matrix: []oohru.Cell{{Row: "author", Member: "text", Rights: []string{"own"}}}},
		},
		Commands: []oohru.Command{share},
	})
	if err != nil {
		log.Fatal(err)
	}
	after, err := before.Run(share, "author", "guest")
	if err != nil {
		log.Fatal(err)
	}
	cell := oohru.Place{Target: "draft", Row: "guest", Member: "text"}
	fmt.Println(before.Cell(cell), after.Cell(cell))

	_, err = after.Run(share, "guest", "author")
	fmt.Println(err)
	// Output:
	// [] [read]
	// the test own ∈ draft.M[guest, text] fails: guest does not have “own” there
}
