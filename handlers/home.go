package handlers

import (
	"context"
	"net/http"
	"slices"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/internal/editor/screen"
	"rolewright/internal/examples"
	"rolewright/internal/formats/model/spec"
	"rolewright/internal/i18n"
	"rolewright/internal/render/markup"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
	"rolewright/views/home"
)

// The home page opens only so much text for its pictures, so that it is quick whatever the projects hold.
const (
	maxPicturedProject = 200 << 10
	maxPicturedInAll   = 2 << 20
)

// thumbnail is nil for a project with nothing to draw.
var thumbnail = workspace.NewMemo(func(ctx context.Context, s *workspace.Snapshot) (templ.Component, error) {
	var picture templ.Component
	switch {
	case s.Policy == nil:
		model, err := screen.New(s, nil).Model(ctx)
		if err != nil {
			return nil, err
		}
		picture = home.MatrixThumbnail(model)
	case len(s.Policy.Roles) > 0:
		picture = markup.Thumbnail(s.Policy)
	}
	if picture == nil {
		return nil, nil
	}
	drawn, err := templ.ToGoHTML(ctx, picture)
	return templ.Raw(drawn), err
})

func (s *Server) home(c echo.Context) error {
	ctx := contextOf(c)
	own, err := s.store.Projects(ctx, visitorOf(c).account.ID)
	if err != nil {
		return err
	}
	shared, err := s.sharedProjects(c)
	if err != nil {
		return err
	}
	page := home.Home{Examples: examples.List(i18n.Of(ctx))}
	for _, example := range examples.Models(i18n.Of(ctx)) {
		model, err := spec.Read("", []byte(example.Source))
		if err != nil {
			return err
		}
		page.Models = append(page.Models, home.ModelCard{Model: example, Picture: home.MatrixThumbnail(model)})
	}
	budget := maxPicturedInAll
	for _, project := range own {
		if project.Deleted.IsZero() {
			page.Projects = append(page.Projects, s.projectCard(c, project, &budget))
			continue
		}
		page.Trash = append(page.Trash, project)
		if project.ID == c.QueryParam("deleted") {
			page.JustDeleted = &project
		}
	}
	for _, project := range shared {
		page.Shared = append(page.Shared, s.projectCard(c, project, &budget))
	}
	return render(c, http.StatusOK, home.Page(page))
}

// projectCard does without the picture of a project that cannot be read, so that the others stay within reach.
func (s *Server) projectCard(c echo.Context, project store.Project, budget *int) home.ProjectCard {
	card := home.ProjectCard{Project: project}
	if project.Size > min(maxPicturedProject, *budget) {
		return card
	}
	*budget -= project.Size
	snapshot, err := s.workspace.Glance(contextOf(c), project)
	card.Damaged = workspace.IsDamage(err) || err == nil && snapshot.LastGood != 0
	if err == nil {
		card.Policy = snapshot.Policy
		card.Picture, _ = thumbnail.Get(contextOf(c), snapshot)
	}
	return card
}

// sharedProjects lists other people's projects whose links this browser has opened, the last opened first.
func (s *Server) sharedProjects(c echo.Context) ([]store.Project, error) {
	var shared []store.Project
	for _, held := range slices.Backward(s.heldLinks(c)) {
		var project store.Project
		link, err := s.store.Link(contextOf(c), held.Token)
		if err == nil {
			project, err = s.store.Project(contextOf(c), link.Project)
		}
		if unlessNotFound(err) != nil {
			return nil, err
		}
		if err == nil && project.Owner != visitorOf(c).account.ID && !slices.Contains(shared, project) {
			shared = append(shared, project)
		}
	}
	return shared, nil
}
