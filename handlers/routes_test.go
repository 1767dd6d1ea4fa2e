package handlers

// Routes lists every route as "METHOD /pattern", for the table of access_test.go.
func Routes() []string {
	list := make([]string, len(routes))
	for i, r := range routes {
		list[i] = r.method + " " + r.path
	}
	return list
}
