package formats

import (
	"io"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/policyfile"
)

// Target is a format that a policy can be written in.
type Target struct {
	// Name is the value of convert --to.
	Name string
	// Extension and MediaType are those of the file, or of a zip when the target is a folder.
	Extension, MediaType string
	Folder               bool
	// Export checks that the policy can be written, and writes nothing yet.
	Export func(*rbac.Evaluator) (*Export, error)
}

// Export is a policy that is ready to be written.
type Export struct {
	// Parts has one member, unless the target is a folder.
	Parts []Part
	// Warnings name what the target cannot hold or enforce.
	Warnings diag.List
}

// Part is one file of an export. It has a name only in a folder.
type Part struct {
	Name  string
	Write func(io.Writer) error
}

// Targets lists every format of convert.
func Targets() []Target {
	return []Target{
		{Name: "yaml", Extension: "yaml", MediaType: "application/yaml", Export: exact(policyfile.WriteYAML)},
		{Name: "json", Extension: "json", MediaType: "application/json", Export: exact(policyfile.WriteJSON)},
	}
}

// FindTarget returns the target with the name.
func FindTarget(name string) (Target, error) {
	var names []string
	for _, target := range Targets() {
		if target.Name == name {
			return target, nil
		}
		names = append(names, target.Name)
	}
	return Target{}, diag.New("unknown-format", "“%s” is not one of the formats: %s", name, diag.Names(names))
}

func exact(write func(io.Writer, *rbac.Policy) error) func(*rbac.Evaluator) (*Export, error) {
	return func(e *rbac.Evaluator) (*Export, error) {
		return &Export{Parts: []Part{{Write: func(w io.Writer) error { return write(w, e.Policy()) }}}}, nil
	}
}
