package screen

// Page is a part of a long list.
type Page[T any] struct {
	Rows []T
	Span
}

// Span is the place of a page in its list.
type Span struct{ From, To, Total, Length int }

// PageOf cuts out the rows that the query asks for, or the first if a filter has left too few.
func PageOf[T any](s *Screen, rows []T, length int) Page[T] {
	return pageWith(s, "skip", rows, length, 0)
}

// PageAt is PageOf that opens on the page of one row.
func PageAt[T any](s *Screen, rows []T, length, row int) Page[T] {
	return pageWith(s, "skip", rows, length, row)
}

// pageWith turns to the page of one row, unless the query asks for another under a key.
func pageWith[T any](s *Screen, key string, rows []T, length, row int) Page[T] {
	from := s.Query.Int(key, -1)
	if from < 0 || from >= len(rows) {
		from = max(row, 0) / length * length
	}
	to := min(from+length, len(rows))
	return Page[T]{rows[from:to], Span{from, to, len(rows), length}}
}
