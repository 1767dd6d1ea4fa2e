package rbac

import "slices"

const pageLength = 1024

// paged is a long list that never changes. One with another item shares all its pages but one.
type paged[T any] [][]T

func pagesOf[T any](list []T) paged[T] { return slices.Collect(slices.Chunk(list, pageLength)) }

func (p paged[T]) at(id int32) T { return p[id/pageLength][id%pageLength] }

func (p paged[T]) with(id int32, item T) paged[T] {
	p, page := slices.Clone(p), id/pageLength
	p[page] = slices.Clone(p[page])
	p[page][id%pageLength] = item
	return p
}
