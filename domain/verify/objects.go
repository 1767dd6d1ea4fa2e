package verify

import (
	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
)

// readObjects pairs the model's objects with the policy's objects and users, one to one.
func (v *verifier) readObjects() *Counterexample {
	p := v.policy.Policy()
	v.resourceObjects, v.userObjects = make(map[string]oohru.Object, len(p.Objects)), make(map[string]oohru.Object, len(p.Users))
	for object := range v.model.Objects() {
		var known bool
		var paired map[string]oohru.Object
		switch {
		case object.Class == v.sessions || v.byName[object.Class] != nil:
			return fail("object", diag.Textf("the class %s already has the object %s: that is a session which nobody was admitted to", object.Class, object.Name))
		case object.Class == v.users:
			_, known = v.policy.User(object.Source)
			paired = v.userObjects
		default:
			_, known = v.policy.Object(object.Source)
			paired = v.resourceObjects
		}
		if !known {
			return fail("object", diag.Textf("the object %s has the source “%s”, which the policy lacks", object.Name, object.Source))
		}
		if other, twice := paired[object.Source]; twice {
			return fail("object", diag.Textf("both %s and %s stand for %s", other.Name, object.Name, object.Source))
		}
		paired[object.Source] = object
	}
	for _, user := range p.Users {
		if _, ok := v.userObjects[user.Name]; !ok {
			return &Counterexample{Code: "object", User: user.Name, Text: diag.Textf("the policy has the user “%s”, and the model has no object for them", user.Name)}
		}
	}
	for _, object := range p.Objects {
		if text, wrong := v.checkResource(object); wrong {
			return &Counterexample{Code: "object", Access: rbac.Access{Object: object.Name}, Text: text}
		}
	}
	return nil
}

func (v *verifier) checkResource(object rbac.Object) (text diag.Text, wrong bool) {
	resource, ok := v.resourceObjects[object.Name]
	fields, methods := v.model.Members(resource.Name)
	switch {
	case !ok:
		return diag.Textf("the policy has the object “%s”, and the model has none for it", object.Name), true
	case object.Active && len(methods) == 0:
		return diag.Textf("“%s” is active, so %s must have a method", object.Name, resource.Name), true
	case !object.Active && (len(methods) > 0 || len(fields) == 0):
		return diag.Textf("“%s” is passive, so %s must have a field and no method", object.Name, resource.Name), true
	}
	return diag.Text{}, false
}
