package browsertest

// ShowView goes to a view of the editor as a user does: by its group, and then its tab.
func (tab *Tab) ShowView(view string) {
	tab.t.Helper()
	link := `#views a[href*="view=` + view + `"]`
	if place := ReadOnce[string](tab, All(link)+`.length ? "" : document.querySelector(`+Quote(link)+`).dataset.place`); place != "" {
		tab.Click(`#places [data-place="` + place + `"]`)
	}
	tab.Click(link)
	tab.WaitFor(`#editor[data-view="` + view + `"]`)
}
