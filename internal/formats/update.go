package formats

import (
	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// Update is rbac.Update for what was read. Only a policy file and a model state more than access.
func Update(project *rbac.Evaluator, newer *Result, fileOnly bool) (*rbac.Updated, error) {
	if newer.Policy == nil {
		return nil, diag.New("wrong-kind", "a project holds either a policy or a model, and cannot change from one to the other")
	}
	return rbac.Update(project, newer.Policy, rbac.UpdateOptions{Imported: newer.IsForeign(), FileOnly: fileOnly})
}
